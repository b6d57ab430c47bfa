package io.chipstream.testbed.console;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.control.ControlClient;
import io.chipstream.testbed.record.RunReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows a run's topics on a thread of its own, and passes changes on to it. */
final class RunWatcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunWatcher.class);
  private static final Duration ANSWER_WAIT = Duration.ofSeconds(30);
  private static final long WATCHED_MS = 3000;

  private final KafkaEndpoint endpoint;
  private final String runId;
  private final Thread thread = new Thread(this::follow, "console watcher");
  private final Map<String, Long> askedMs = new ConcurrentHashMap<>();
  private volatile @Nullable RunPicture picture;
  private volatile boolean stopped;
  private volatile boolean ended;
  private volatile String trouble = "";
  private @Nullable RunLog clientLog;
  private @Nullable ControlClient client;

  private RunWatcher(KafkaEndpoint endpoint, String runId) {
    this.endpoint = endpoint;
    this.runId = runId;
  }

  static RunWatcher start(KafkaEndpoint endpoint, String runId) {
    RunWatcher watcher = new RunWatcher(endpoint, runId);
    watcher.thread.setDaemon(true);
    watcher.thread.start();
    return watcher;
  }

  /** After a failure it starts again from the run's first records. */
  private void follow() {
    while (!stopped) {
      try (RunLog log = RunLog.open(endpoint, runId)) {
        if (log.awaitStart(() -> stopped)) {
          follow(log);
        }
      } catch (RuntimeException e) {
        trouble = "" + e.getMessage();
        LOG.info("The console cannot follow the run", e);
        LockSupport.parkNanos(stopped ? 0 : TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  private void follow(RunLog log) {
    RunPicture shown = new RunPicture(log.started().orElseThrow(), log.controlled());
    RunPicture earlier = picture;
    picture = shown;
    if (earlier != null) {
      earlier.close();
    }
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    try (RunReader results =
            RunReader.of(
                log,
                List.of(Topic.CELL_SEARCH, Topic.DECODED, Topic.REJECTED, Topic.EVENTS),
                new Console(nowhere, nowhere));
        ChipSampler chips = new ChipSampler(log, shown.scenario())) {
      while (!stopped && !results.ended()) {
        results.poll(shown::add);
        if (isWatched()) {
          chips.lookIfDue(askedMs.keySet(), shown::add);
        }
        trouble = "";
      }
      if (!stopped) {
        shown.end(log.finished().orElseThrow());
        ended = true;
        // A page that is opened later still gets the last samples.
        while (!stopped) {
          if (isWatched()) {
            chips.lookIfDue(askedMs.keySet(), shown::add);
          }
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
      }
    }
  }

  /** Whether a page has asked lately. */
  boolean isWatched() {
    askedMs.values().removeIf(time -> System.currentTimeMillis() - time > WATCHED_MS);
    return !askedMs.isEmpty();
  }

  boolean ended() {
    return ended;
  }

  /** All that the page shows, with the details of one receiver. */
  ObjectNode state(String receiver) {
    askedMs.put(receiver, System.currentTimeMillis());
    RunPicture shown = picture;
    ObjectNode state =
        shown == null
            ? JsonNodeFactory.instance.objectNode().put("status", "starting")
            : shown.toJson(receiver);
    return state.put("run_id", runId).put("trouble", trouble);
  }

  synchronized EventResult change(String json) {
    if (picture == null || ended) {
      throw new BadInputException("run " + runId + (ended ? " has ended" : " has not started"));
    }
    if (clientLog == null) {
      clientLog = RunLog.open(endpoint, runId);
    }
    if (client == null) {
      client = new ControlClient(clientLog);
    }
    return client.send(json, ANSWER_WAIT, () -> stopped);
  }

  @Override
  public void close() {
    stopped = true;
    thread.interrupt();
    synchronized (this) {
      IOUtils.closeAllQuietly(client, clientLog, picture);
    }
  }
}
