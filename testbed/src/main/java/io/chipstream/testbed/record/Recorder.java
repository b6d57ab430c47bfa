package io.chipstream.testbed.record;

import static java.util.Objects.requireNonNull;

import io.chipstream.formats.folder.Progress;
import io.chipstream.formats.folder.RunFiles;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.report.Report;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Records one run's output topics into a folder, while it runs or afterwards. */
public final class Recorder {
  /**
   * How a recording ended.
   *
   * @param end the run's last event; empty if the recorder was stopped first
   * @param gaps how many pieces of the run were no longer in the topics
   */
  public record Outcome(Optional<RunEvent> end, long gaps) {}

  private static final long SAVE_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int GAPS_NAMED = 20;

  private final KafkaEndpoint endpoint;
  private final String runId;
  private final Path folder;
  private final Console console;
  private boolean deleteRecorded;
  private Executor reporter = Runnable::run;
  private @Nullable Path progressFile;
  private volatile boolean stopped;
  private volatile long frames;
  private long gaps;
  private Map<TopicPartition, Long> recordedBefore = Map.of();

  /** Makes the folder, or refuses it. */
  public Recorder(KafkaEndpoint endpoint, String runId, Path folder, Console console) {
    this.endpoint = endpoint;
    this.runId = runId;
    this.folder = folder;
    this.console = console;
    RunFolder.prepare(folder);
  }

  /** Deletes from the output topics what it has read, other runs' records too. */
  public Recorder deletingRecorded() {
    deleteRecorded = true;
    return this;
  }

  /** Keeps its progress in {@code file}, and goes on from there if that is about the same run. */
  public Recorder resumableFrom(Path file) {
    progressFile = file;
    return this;
  }

  /** Leaves the report, which needs no broker, to {@code executor}, and does not wait for it. */
  public Recorder reportingOn(Executor executor) {
    reporter = executor;
    return this;
  }

  /** Waits for the run to start, and records until it ends or {@link #stop} is called. */
  public Outcome record() {
    try (RunLog log = RunLog.open(endpoint, runId)) {
      return log.awaitStart(() -> stopped)
          ? record(log, () -> {})
          : new Outcome(Optional.empty(), 0);
    }
  }

  /** Records a run that has started, and calls {@code onProgress} as it goes. */
  public Outcome record(RunLog log, Runnable onProgress) {
    try {
      Optional<Progress> resumed =
          progressFile == null ? Optional.empty() : Progress.read(progressFile, runId);
      Progress saved = resumed.orElse(Progress.none(runId));
      try (RunReader reader =
          new RunReader(log, RunReader.outputTopics(), saved.positions(), console)) {
        if (resumed.isPresent()) {
          RunFolder.requireOnly(folder, runId);
        } else {
          RunFolder.clear(folder);
        }
        RunFiles files =
            new RunFiles(folder, log.started().orElseThrow(), log.controlled(), saved, this::gap);
        reader.expect(files.nextSamples());
        boolean ended = copyAndFinish(log, reader, files, onProgress);
        Optional<RunEvent> end = log.finished().filter(event -> ended);
        end.ifPresent(files::endAt);
        end.ifPresent(event -> files.missingLines(event).forEach(this::gap));
        RunEvent last = end.or(log::started).orElseThrow();
        reporter.execute(() -> report(last));
        return new Outcome(end, gaps);
      }
    } catch (IOException | UncheckedIOException e) {
      Throwable cause = e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e;
      throw new RunFailure(
          "cannot write the recording in " + folder + ": " + cause.getMessage(), e);
    }
  }

  /** Leaves valid files even if the copy fails, and tells whether it reached the run's end. */
  private boolean copyAndFinish(RunLog log, RunReader reader, RunFiles files, Runnable onProgress)
      throws IOException {
    try {
      long savedNanos = System.nanoTime();
      boolean ended = false;
      while (!stopped && !ended) {
        reader.poll(files::add);
        files.flush();
        frames = files.frames();
        onProgress.run();
        ended = reader.ended();
        if (System.nanoTime() - savedNanos > SAVE_NANOS) {
          save(reader, files);
          if (deleteRecorded) {
            delete(log, reader.positions());
          }
          savedNanos = System.nanoTime();
        }
      }
      save(reader, files);
      files.finish(progressFile != null);
      save(reader, files);
      return ended;
    } catch (IOException | RuntimeException e) {
      // Sorting would move lines from under the saved progress.
      if (progressFile == null) {
        salvage(files, e);
      }
      throw e;
    }
  }

  /** A console must get its turn at the records, and whoever sent an event at its answer. */
  private void delete(RunLog log, Map<TopicPartition, Long> recorded) {
    recorded.keySet().removeIf(partition -> partition.topic().equals(endpoint.topic(Topic.EVENTS)));
    log.admin().deleteBefore(log.controlled() ? recordedBefore : recorded);
    recordedBefore = recorded;
  }

  /** The recording is whole without its report, so a failure to draw it only warns. */
  private void report(RunEvent last) {
    try {
      Report.write(folder, last);
    } catch (IOException | RuntimeException e) {
      console.warn("cannot write " + folder.resolve(RunFolder.REPORT) + ": " + e.getMessage());
    }
  }

  private static void salvage(RunFiles files, Exception failure) {
    try {
      files.finish(false);
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
    }
  }

  private void save(RunReader reader, RunFiles files) throws IOException {
    if (progressFile != null) {
      Map<String, Long> positions = new TreeMap<>();
      reader
          .positions()
          .forEach((partition, offset) -> positions.put(partition.toString(), offset));
      files.sync(positions).write(progressFile);
    }
  }

  private synchronized void gap(String description) {
    if (gaps++ < GAPS_NAMED) {
      console.warn(description);
    } else if (gaps == GAPS_NAMED + 1) {
      console.warn("there are more gaps; the captures in each .sigmf-meta show them");
    }
  }

  /** Asks {@link #record} to finish the files as they are and return. Any thread may call it. */
  public void stop() {
    stopped = true;
  }

  /** The frames that every receiver's samples have reached. Any thread may call it. */
  public long frames() {
    return frames;
  }
}
