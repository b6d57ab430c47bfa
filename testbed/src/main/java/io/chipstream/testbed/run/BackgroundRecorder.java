package io.chipstream.testbed.run;

import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.scenario.Scenario;
import io.chipstream.testbed.record.Recorder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Records a run on a thread of its own while the job runs, if the call asks for that. */
final class BackgroundRecorder implements AutoCloseable {
  /** How far the job may run ahead of the recorder, which bounds its own broker's disk. */
  private static final long MOST_LEAD_BYTES = 1L << 30;

  /** A frame's samples show only at the checkpoint after the next frame. */
  private static final long LEAST_LEAD_FRAMES = 4;

  private final @Nullable Recorder recorder;
  private final CompletableFuture<Optional<Recorder.Outcome>> outcome;
  private final long mostLeadFrames;

  BackgroundRecorder(Run run, RunState state, KafkaEndpoint endpoint, Executor reporter) {
    Optional<Path> folder = run.recordingFolder();
    mostLeadFrames = run.ownBroker() && folder.isPresent() ? mostLead(run) : Long.MAX_VALUE;
    if (folder.isEmpty()) {
      recorder = null;
      outcome = CompletableFuture.completedFuture(Optional.empty());
      return;
    }
    Recorder started =
        new Recorder(endpoint, state.runId(), folder.get(), run.console()).reportingOn(reporter);
    if (run.ownBroker()) {
      started.deletingRecorded();
    }
    if (run.resumable()) {
      started.resumableFrom(state.recordingProgress());
    }
    recorder = started;
    outcome =
        CompletableFuture.supplyAsync(
            () -> Optional.of(started.record()), task -> new Thread(task, "recorder").start());
  }

  private static long mostLead(Run run) {
    Scenario scenario = run.scenario();
    long bytesPerFrame =
        scenario.receivers().stream().mapToLong(r -> r.bytesPerSecond(scenario.air().frame())).sum()
            / FrameStructure.FRAMES_PER_SECOND;
    return bytesPerFrame == 0
        ? Long.MAX_VALUE
        : Math.max(LEAST_LEAD_FRAMES, MOST_LEAD_BYTES / bytesPerFrame);
  }

  /** Whether a job that has made that many frames may go on. */
  boolean keepsUp(long framesMade) {
    return recorder == null || framesMade - recorder.frames() <= mostLeadFrames;
  }

  /** The frames that it has of every receiver. */
  long frames() {
    return recorder == null ? 0 : recorder.frames();
  }

  boolean failed() {
    return outcome.isCompletedExceptionally();
  }

  /**
   * Waits until the whole run is on disk, but for its report, and returns how many gaps that has.
   */
  long await() {
    return Workers.join(outcome).map(Recorder.Outcome::gaps).orElse(0L);
  }

  @Override
  public void close() {
    stop();
  }

  /** Leaves valid files of what has been recorded so far. */
  void stop() {
    if (recorder != null) {
      recorder.stop();
    }
    outcome.exceptionally(reportedByAwait -> Optional.empty()).join();
  }
}
