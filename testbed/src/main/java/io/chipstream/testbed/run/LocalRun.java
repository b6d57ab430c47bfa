package io.chipstream.testbed.run;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.clock.StreamCounts;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.formats.folder.AsRun;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.folder.Summary;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.EmulationJob;
import io.chipstream.jobs.KafkaSinks;
import io.chipstream.jobs.Preparation;
import io.chipstream.jobs.identity.RunIdentity;
import io.chipstream.jobs.identity.RunIds;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.source.FrameSource;
import io.chipstream.jobs.source.Hosting;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.Interruption;
import io.chipstream.testbed.console.ConsoleServer;
import io.chipstream.testbed.local.LocalBroker;
import io.chipstream.testbed.local.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Takes a run from start to end in this process, and cleans up after it. */
public final class LocalRun {
  /**
   * How a run that reached an end went.
   *
   * @param cutShort whether it was ended before its last frame
   * @param gaps how many pieces of it the recording lacks
   */
  public record Finished(Summary summary, boolean cutShort, long gaps) {}

  /** What the run's own broker keeps of samples that nobody records, in each partition. */
  private static final long UNRECORDED_BYTES = 256L << 20;

  /** What it keeps when nobody is likely to read them: fresh page cache is slow to come by. */
  private static final long UNREAD_BYTES = 32L << 20;

  /** What it keeps of the blocks that producers send it, in each partition. */
  private static final long FOLLOWED_BYTES = 4L << 30;

  /** A run may be resumed weeks later, and must then find its records and its transactions. */
  public static final Map<String, String> TIMELESS =
      Map.of(
          "log.retention.ms", "-1",
          "transactional.id.expiration.ms", "" + Integer.MAX_VALUE,
          "transaction.abort.timed.out.transaction.cleanup.interval.ms", "" + Integer.MAX_VALUE,
          "transaction.remove.expired.transaction.cleanup.interval.ms", "" + Integer.MAX_VALUE);

  private final Run run;
  private final SearchResults searchResults;
  private final Console console;
  private final RunPlan plan;

  /** The report is drawn while the broker stops, which is mostly waiting. */
  private final SideTask report = new SideTask("report");

  private Optional<ConsoleServer> server = Optional.empty();

  /** Once the run has finished, {@code searchResults} gets each of its cell-search results. */
  public LocalRun(Run run, SearchResults searchResults) {
    this.run = run;
    this.searchResults = searchResults;
    this.console = run.console();
    this.plan = run.job().plan(Runtime.getRuntime().availableProcessors());
  }

  /** Empty if the run was stopped without an end. */
  @SuppressWarnings("try") // The server, the talking and the report are only held.
  public Optional<Finished> execute() throws IOException {
    // First of all, so that a port that is taken costs nothing.
    server = run.page().map(ConsoleServer::bind);
    WarmUp.start(run.scenario());
    console.meanwhile("Starting Flink");
    try (Console.Talking talking = console.keepTalking();
        ConsoleServer bound = server.orElse(null);
        Interruption interruption = Interruption.watch();
        ScratchFolder scratch = ScratchFolder.create();
        RunState state = RunState.open(run.state().orElse(scratch.path()), run);
        RunLogging logging = RunLogging.start(run, state)) {
      try (SideTask drawing = report;
          EarlyFlink flink = new EarlyFlink(scratch.path(), plan.shardCount())) {
        return execute(state, flink, interruption);
      } catch (RuntimeException e) {
        logging.failed(e);
        throw e;
      }
    }
  }

  private Optional<Finished> execute(RunState state, EarlyFlink flink, Interruption interruption)
      throws IOException {
    if (!run.ownBroker()) {
      return execute(run.broker().orElseThrow(), state, flink, interruption);
    }
    console.progress("Starting Kafka and Flink");
    Map<String, String> settings = new HashMap<>(run.resumable() ? TIMELESS : Map.of());
    // Publishing the metrics of a broker that nobody watches would only slow its start.
    settings.put("metric.reporters", "");
    settings.put("kafka.metrics.jmx.exclude", ".*");
    settings.put("message.max.bytes", "" + KafkaSinks.MOST_BATCH_BYTES);
    try (LocalBroker broker = LocalBroker.start(state.brokerData(), 0, settings)) {
      KafkaEndpoint endpoint = broker.endpoint(run.topicPrefix());
      return execute(endpoint, state, flink, interruption);
    }
  }

  @SuppressWarnings("try") // These are only held; the console must end before the run's own broker.
  private Optional<Finished> execute(
      KafkaEndpoint endpoint, RunState state, EarlyFlink flink, Interruption interruption)
      throws IOException {
    Optional<Path> checkpoint = state.checkpoints().keepLatest();
    KafkaSinks sinks;
    SourceSettings input;
    boolean over;
    try (KafkaAdmin admin = KafkaAdmin.connect(endpoint)) {
      Preparation preparation = new Preparation(admin, endpoint, run.job(), console::warn);
      sinks = preparation.sinks(state.runId());
      over = isOver(endpoint, state, checkpoint.isPresent());
      if (run.ownBroker() && run.recordingFolder().isEmpty()) {
        boolean live = run.job().follow() || run.scenario().wallClock();
        admin.retainAtMost(Topic.CHIPS, live ? UNRECORDED_BYTES : UNREAD_BYTES);
      }
      if (run.ownBroker() && run.job().endless()) {
        admin.retainAtMost(Topic.BLOCKS, FOLLOWED_BYTES);
      }
      input = new RunInput(run, state, endpoint, admin).settle(preparation);
    }
    if (run.folder().isPresent() && !run.recorded()) {
      RunFolder.clear(run.folder().get());
    }
    announce(endpoint, state, over);
    Optional<AsRun> asRun = run.openAsRun(state.resumed());
    try (AsRun open = asRun.orElse(null);
        ConsoleServer shown = server.orElse(null)) {
      server.ifPresent(page -> page.show(endpoint, state.runId(), console));
      return follow(
          endpoint,
          state,
          flink,
          interruption,
          asRun,
          over ? Optional.empty() : Optional.of(new Submission(checkpoint, sinks, input)));
    }
  }

  /** What the job is started with. */
  private record Submission(Optional<Path> checkpoint, KafkaSinks sinks, SourceSettings input) {}

  /** {@code job} is empty if an earlier call finished it. */
  private Optional<Finished> follow(
      KafkaEndpoint endpoint,
      RunState state,
      EarlyFlink flink,
      Interruption interruption,
      Optional<AsRun> asRun,
      Optional<Submission> job)
      throws IOException {
    Optional<Long> endTimeMs = Optional.empty();
    boolean cutShort = false;
    long gaps;
    Map<String, StreamCounts> streams;
    try (BackgroundRecorder recording = new BackgroundRecorder(run, state, endpoint, report);
        LocalGate gate = new LocalGate(recording::keepsUp, asRun)) {
      if (job.isPresent()) {
        StreamGraph graph = graph(state, job.get(), gate);
        JobWatch watch = new JobWatch(run, job.get().input(), gate, recording, interruption);
        endTimeMs = watch.runToEnd(graph, flink, state.checkpoints());
        if (endTimeMs.isEmpty()) {
          recording.stop();
          run.finish(asRun, recording.frames(), OptionalLong.empty());
          stopped(state, gate.framesMade());
          return Optional.empty();
        }
        cutShort = watch.cutShort();
      }
      console.meanwhile("Finishing the run");
      interruption.answerWithLastFiles(console);
      gaps = recording.await();
      streams = gate.streams();
    }
    try (RunLog log = RunLog.open(endpoint, state.runId())) {
      RunEvent end = log.awaitEnd();
      run.finish(asRun, end.getFrames(), OptionalLong.of(end.getTotals().getBlocksAccepted()));
      Summary summary =
          Summary.of(run.scenario(), end, endTimeMs.orElseGet(log::endTimeMs)).with(streams);
      if (run.folder().isPresent()) {
        summary.write(run.folder().get());
      }
      FinishedResults.read(run, log, searchResults);
      return Optional.of(new Finished(summary, cutShort, gaps));
    }
  }

  /** Whether an earlier call finished the job. Refuses to write any run's records a second time. */
  private boolean isOver(KafkaEndpoint endpoint, RunState state, boolean hasCheckpoint) {
    if (hasCheckpoint) {
      return false;
    }
    if (!state.resumed()) {
      if (!run.ownBroker() && run.job().runId().isPresent()) {
        RunIds.requireUnused(endpoint, state.runId());
      }
      return false;
    }
    try (RunLog log = RunLog.open(endpoint, state.runId())) {
      if (log.started().isPresent() && log.finished().isEmpty()) {
        throw new BadInputException(
            "--state %s has lost its checkpoints, so run %s cannot be resumed"
                .formatted(run.state().orElseThrow(), state.runId()));
      }
      return log.finished().isPresent();
    }
  }

  private void announce(KafkaEndpoint endpoint, RunState state, boolean over) {
    String verb = over ? "Already finished:" : state.resumed() ? "Resuming" : "Starting";
    console.note(
        "%s run %s, on the topics %s.* at %s."
            .formatted(verb, state.runId(), endpoint.topicPrefix(), endpoint.bootstrap()));
  }

  private StreamGraph graph(RunState state, Submission job, LocalGate gate) {
    KafkaSinks sinks = job.sinks();
    SourceSettings input = job.input();
    Configuration settings = LocalSettings.of(run, state.checkpoints(), job.checkpoint());
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(settings);
    RunIdentity identity = run.job().identity(run.topicPrefix());
    Hosting hosting =
        new Hosting(/* checksRunId= */ false, /* roomyStorage= */ true, gate.forSource());
    FrameSource source = new FrameSource(sinks.fedBy(plan, input), identity, hosting);
    EmulationJob.define(env, plan, source, sinks.outputs(input), input.knownFrames());
    StreamGraph graph = env.getStreamGraph();
    graph.setJobName(EmulationJob.name(state.runId()));
    return graph;
  }

  private void stopped(RunState state, long frames) {
    console.note(
        "Run %s stopped near frame %d.%s"
            .formatted(state.runId(), frames, run.resumable() ? " The same call resumes it." : ""));
  }
}
