package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.formats.folder.AsRun;
import io.chipstream.formats.folder.FolderLock;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.folder.Summary;
import io.chipstream.input.GivenFiles;
import io.chipstream.jobs.KafkaOptions;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.Interruption;
import io.chipstream.testbed.record.PacketsOnTopic;
import io.chipstream.testbed.record.Recorder;
import io.chipstream.testbed.record.Retrace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chipstream record}. */
@Command(
    name = "record",
    description = "Writes a run's output topics to files, while it runs or afterwards.")
final class RecordCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private KafkaOptions kafka;
  @Mixin private RunChoice run;
  @Mixin private PcapOption pcap;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write.")
  private Path folder;

  @Option(names = "--no-as-run", description = "Leaves out the files that make the run again.")
  private boolean noAsRun;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "For as-run, if the run's blocks were framed by a registry.")
  private @Nullable String registryUrl;

  @Override
  @SuppressWarnings("try") // The lock is only held.
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    KafkaEndpoint endpoint = kafka.endpoint();
    Optional<SchemaRegistry> registry = Optional.ofNullable(registryUrl).map(kafka::registry);
    try (FolderLock lock = FolderLock.take(folder);
        Interruption interruption = Interruption.watch();
        RunLog log = run.await(endpoint, console, interruption)) {
      RunEvent start = log.started().orElseThrow();
      String runId = start.getRunId();
      Scenario scenario = ScenarioReader.ofRun(start.getScenario());
      scenario
          .lackingFiles()
          .forEach(
              cause -> console.warn(cause + "; truth.jsonl and the report are made without it"));
      List<String> recorded = scenario.recordedElements().stream().map(Element::stream).toList();
      GivenFiles given = Arguments.files(spec, scenario);
      given.requireOutside("--out", RunFolder.replaced(folder, recorded));
      pcap.check(spec, scenario);
      interruption.answerWithLastFiles(console);
      AsRun.clear(folder);
      Recorder recorder = new Recorder(endpoint, runId, folder, console);
      Recorder.Outcome outcome =
          recorder.record(
              log,
              () -> {
                console.progress("Recording run " + runId + ": frame " + recorder.frames());
                if (interruption.requested()) {
                  recorder.stop();
                }
              });
      outcome.end().ifPresent(end -> summarise(end, log.endTimeMs()));
      if (!noAsRun) {
        new Retrace(log, scenario, folder, registry, console)
            .write(outcome.end().map(RunEvent::getFrames).orElse(recorder.frames()), outcome.end());
      }
      pcap.write(
          capture -> PacketsOnTopic.tell(log, capture),
          folder,
          scenario,
          start.getStartTimeMs(),
          console);
      String length =
          outcome
              .end()
              .map(end -> end.getFrames() + " frames")
              .orElse("stopped at frame " + recorder.frames());
      String gaps =
          outcome.gaps() == 0
              ? ""
              : ", with " + outcome.gaps() + (outcome.gaps() == 1 ? " gap" : " gaps");
      console.println("Recorded run %s in %s: %s%s.".formatted(runId, folder, length, gaps));
      return outcome.gaps() == 0 ? 0 : Main.FAILED;
    }
  }

  private void summarise(RunEvent end, long endTimeMs) {
    try {
      Summary.of(ScenarioReader.ofRun(end.getScenario()), end, endTimeMs).write(folder);
    } catch (IOException e) {
      throw new RunFailure(
          "cannot write " + folder.resolve(RunFolder.SUMMARY) + ": " + e.getMessage(), e);
    }
  }
}
