package io.chipstream.cli;

import io.chipstream.cli.print.CellTable;
import io.chipstream.cli.print.ClosingTables;
import io.chipstream.cli.print.Consoles;
import io.chipstream.formats.blocks.BlockCapture;
import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.folder.FolderLock;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.input.BadInputException;
import io.chipstream.input.GivenFiles;
import io.chipstream.jobs.JobConfig;
import io.chipstream.jobs.JobOptions;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.RunLength;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.record.PacketsOnTopic;
import io.chipstream.testbed.run.DirectRun;
import io.chipstream.testbed.run.HeadStart;
import io.chipstream.testbed.run.LocalRun;
import io.chipstream.testbed.run.Run;
import io.chipstream.testbed.run.RunState;
import io.chipstream.testbed.run.SideTask;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** {@code chipstream run}: checks all that it can, and only then starts anything. */
@Command(
    name = "run",
    description =
        "Runs the job: on a broker and a Flink of its own, or on your Kafka, or directly.")
final class RunCommand implements Callable<Integer> {
  private static final Set<String> KAFKA_OR_FLINK =
      Set.of(
          "--kafka",
          "--kafka-config",
          "--topic-prefix",
          "--follow",
          "--control",
          "--console",
          "--console-bind",
          "--from",
          "--blocks-partitions",
          "--encoding",
          "--schema-registry",
          "--delivery",
          "--checkpoint-ms",
          "--state",
          "--web-ui");

  @Spec private CommandSpec spec;
  @Mixin private JobOptions job;
  @Mixin private BlockFileOptions blocks;
  @Mixin private RunOptions options;
  @Mixin private PcapOption pcap;

  @Override
  @SuppressWarnings("try") // The lock and the task are only held.
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    checkDirect();
    job.kafka().check();
    Optional<InetSocketAddress> page = options.console();
    page.ifPresent(address -> job.takeControl());
    JobConfig config;
    try (SideTask libraries = HeadStart.begin()) {
      config = job.config(scenario());
    }
    Scenario scenario = config.scenario();
    if (!scenario.streams().isEmpty() && !job.kafka().hasBroker()) {
      throw new BadInputException(
          "the emitter %s is a stream, which comes from Kafka: run with --kafka, and feed it there. To play a file, give it signal: recording"
              .formatted(scenario.streams().get(0).id()));
    }
    Optional<Path> blocksFile = blocks.file();
    if (blocksFile.isPresent() && (config.follow() || scenario.wallClock())) {
      throw new BadInputException(
          "--blocks cannot go with "
              + (config.follow() ? "--follow" : "clock: wall")
              + ", which reads the topic as it grows. Publish the file with `chipstream replay`");
    }
    try (BlockFile file = blocksFile.isEmpty() ? null : blocks.open(scenario, console)) {
      warn(config, Optional.ofNullable(file), console);
      Run run =
          new Run(
              config,
              job.kafka().hasBroker() ? Optional.of(job.kafka().endpoint()) : Optional.empty(),
              job.kafka().topicPrefix(),
              Optional.ofNullable(file),
              folder(),
              !options.noRecord,
              !options.noAsRun,
              Optional.ofNullable(options.state),
              options.webUi,
              page,
              console);
      try (FolderLock lock = run.folder().isEmpty() ? null : FolderLock.take(run.folder().get());
          CellTable cells = new CellTable(scenario)) {
        protectGivenFiles(run);
        if (pcap.isGiven() && run.recordingFolder().isEmpty()) {
          throw new BadInputException(
              "--pcap is made from the run's recording: give --out, and leave out --no-record");
        }
        pcap.check(spec, scenario);
        return execute(run, cells);
      }
    }
  }

  private void protectGivenFiles(Run run) throws IOException {
    Scenario scenario = run.job().scenario();
    GivenFiles given = Arguments.files(spec, scenario);
    if (run.folder().isPresent()) {
      List<String> recorded =
          run.recorded()
              ? scenario.recordedElements().stream().map(Element::stream).toList()
              : List.of();
      given.requireOutside("--out", RunFolder.replaced(run.folder().get(), recorded));
    }
    if (run.state().isPresent()) {
      given.requireOutside("--state", RunState.replaced(run.state().get()));
    }
  }

  /** Refuses the options that only mean something to Kafka or Flink. */
  private void checkDirect() {
    List<String> idle =
        Stream.concat(
                spec.commandLine().getParseResult().matchedOptions().stream()
                    .map(OptionSpec::longestName),
                options.console().map(address -> "--console").stream())
            .filter(KAFKA_OR_FLINK::contains)
            .distinct()
            .toList();
    if (options.direct && !idle.isEmpty()) {
      throw new BadInputException(
          "--direct starts neither Kafka nor Flink, so it cannot go with "
              + String.join(", ", idle));
    }
  }

  private Scenario scenario() throws IOException {
    Path state = options.state;
    return state != null && RunState.holdsRun(state)
        ? RunState.asBegun(state, job.readScenario(true))
        : job.readScenario(false);
  }

  private Optional<Path> folder() {
    if (options.out != null || job.kafka().hasBroker()) {
      return Optional.ofNullable(options.out);
    }
    String name = job.scenarioFile().getFileName().toString();
    return Optional.of(Path.of("out", name.replaceFirst("(?<=[^.])\\.[^.]*$", "")));
  }

  /** Returns the exit status. */
  private int execute(Run run, CellTable cells) throws IOException {
    Optional<LocalRun.Finished> outcome =
        options.direct
            ? Optional.of(new DirectRun(run, cells).execute())
            : new LocalRun(run, cells).execute();
    if (outcome.isEmpty()) {
      return run.job().endless() ? 0 : Main.FAILED;
    }
    LocalRun.Finished finished = outcome.get();
    String rejectedPlace =
        run.recordingFolder()
            .map(folder -> folder.resolve(RunFolder.REJECTED).toString())
            .orElse(
                options.direct
                    ? RunFolder.REJECTED + ", if you leave out --no-record"
                    : Topic.REJECTED.named(run.topicPrefix()));
    new ClosingTables(run.console(), run.folder(), run.recorded(), rejectedPlace)
        .print(cells, finished.summary());
    if (run.recordingFolder().isPresent()) {
      RunEvent end = finished.summary().end();
      pcap.write(
          capture -> tellPackets(run, end.getRunId(), capture),
          run.recordingFolder().get(),
          run.job().scenario(),
          end.getStartTimeMs(),
          run.console());
    }
    if (options.strict && finished.summary().blocksRejected() > 0) {
      return Main.BAD_INPUT;
    }
    return finished.gaps() > 0 || (finished.cutShort() && !run.job().endless()) ? Main.FAILED : 0;
  }

  private static void tellPackets(Run run, String runId, BlockCapture capture) {
    if (run.blocks().isPresent()) {
      run.blocks().get().forEach(line -> capture.expect(line.value(), line.packet()));
    } else if (run.broker().isPresent()) {
      try (RunLog log = RunLog.open(run.broker().get(), runId)) {
        PacketsOnTopic.tell(log, capture);
      }
    }
  }

  private static void warn(JobConfig config, Optional<BlockFile> file, Console console) {
    Scenario scenario = config.scenario();
    RunLength byBlocks = file.map(BlockFile::runLength).orElse(RunLength.TO_LAST_BLOCK);
    config.warnings(byBlocks).forEach(console::warn);
    if (!scenario.standInTables().isEmpty()) {
      console.warn(
          "stand-in tables reach the air ("
              + String.join(", ", scenario.standInTables())
              + "). Equipment built to the standard expects other codes: give them in code_tables");
    }
    if (scenario.frames().isPresent() && config.endless()) {
      console.warn("--follow has no end, whatever the scenario's frames; --frames gives it one");
    }
  }
}
