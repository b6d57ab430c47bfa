package io.chipstream.testbed.run;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.Interruption;
import io.chipstream.testbed.local.LocalFlink;
import io.chipstream.testbed.local.LocalJob;
import java.time.Duration;
import java.util.Optional;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Runs the job on a local Flink, shows its progress, and stops it in good order when asked. */
final class JobWatch {
  private static final Duration TICK = Duration.ofMillis(50);

  /** A restart waits about a second, so this is often enough to see each. */
  private static final int TICKS_A_STATUS = 10;

  private final Run run;
  private final Console console;
  private final SourceSettings input;
  private final LocalGate gate;
  private final BackgroundRecorder recording;
  private final Interruption interruption;
  private boolean cutShort;

  JobWatch(
      Run run,
      SourceSettings input,
      LocalGate gate,
      BackgroundRecorder recording,
      Interruption interruption) {
    this.run = run;
    this.console = run.console();
    this.input = input;
    this.gate = gate;
    this.recording = recording;
    this.interruption = interruption;
  }

  /** Returns when the run's last records were committed; empty if it stopped without an end. */
  Optional<Long> runToEnd(StreamGraph graph, EarlyFlink early, Checkpoints checkpoints) {
    if (interruption.requested()) {
      return Optional.empty();
    }
    try {
      LocalFlink flink = early.get();
      if (run.webUi()) {
        console.note("Flink's web UI is at " + flink.webAddress());
      }
      LocalJob job = flink.submit(graph);
      follow(job);
      if (!job.ended()) {
        console.note("Stopping at a checkpoint. A second Ctrl-C stops at once.");
        cutShort = job.stop(checkpoints.folder(), !run.resumable());
      }
      boolean finished = job.await() && !(cutShort && run.resumable());
      if (recording.failed()) {
        recording.await();
      }
      early.release();
      return finished ? Optional.of(job.endTimeMs()) : Optional.empty();
    } catch (RuntimeException e) {
      // Its job may still run, and must not outlive the broker.
      early.close();
      throw e;
    } finally {
      console.endProgress();
    }
  }

  private void follow(LocalJob job) {
    String total = input.knownFrames().isPresent() ? " of " + input.knownFrames().getAsLong() : "";
    boolean restarting = false;
    long ticks = 0;
    while (!job.ended() && !recording.failed() && !interruption.await(TICK)) {
      console.progress("Frame " + gate.framesMade() + total);
      if (!run.ownBroker() && ++ticks % TICKS_A_STATUS == 0) {
        boolean before = restarting;
        restarting = job.restarting();
        if (restarting && !before) {
          console.warn(
              "the job failed, and goes back to its last checkpoint; the log has the cause");
        }
      }
    }
  }

  /** Whether the run was ended before its last frame. */
  boolean cutShort() {
    return cutShort;
  }
}
