package io.chipstream.jobs.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.records.MeasuredEnd;
import io.chipstream.schemas.Excerpt;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.RunEvent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Follows the runs topic for the start and the end of one run. */
public final class RunLog implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration END_WAIT = Duration.ofMinutes(2);
  private static final int OTHERS_NAMED = 5;

  private final KafkaEndpoint endpoint;
  private final KafkaAdmin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Wire<RunEvent> wire = Wire.of(RunEvent.class);
  private final Deque<String> otherRuns = new ArrayDeque<>();
  private @Nullable String wanted;
  private @Nullable RunEvent started;
  private @Nullable RunEvent finished;
  private Optional<InputNote> input = Optional.empty();
  private long lastEventMs;

  private RunLog(KafkaEndpoint endpoint, @Nullable String runId) {
    this.endpoint = endpoint;
    this.wanted = runId;
    this.admin = KafkaAdmin.connect(endpoint);
    this.consumer = endpoint.newConsumer();
  }

  /** Reads the topic as it stands, for the run {@code runId} or else the latest to start. */
  public static RunLog open(KafkaEndpoint endpoint, @Nullable String runId) {
    RunLog log = new RunLog(endpoint, runId);
    try {
      log.catchUp();
      return log;
    } catch (RuntimeException e) {
      log.close();
      throw e;
    }
  }

  /** Waits until the run has started, and tells whether it did before {@code giveUp}. */
  public boolean awaitStart(BooleanSupplier giveUp) {
    while (started == null && !giveUp.getAsBoolean()) {
      LockSupport.parkNanos(POLL.toNanos());
      catchUp();
    }
    return started != null;
  }

  /** Waits for the end of a run whose job has finished: its commit may take a moment to show. */
  public RunEvent awaitEnd() {
    long deadline = System.nanoTime() + END_WAIT.toNanos();
    while (finished == null) {
      if (System.nanoTime() > deadline) {
        throw new RunFailure("the run's end does not show in " + endpoint.topic(Topic.RUNS));
      }
      consumer.poll(POLL).forEach(this::accept);
    }
    return finished;
  }

  /** When the run's end was written. */
  public long endTimeMs() {
    return lastEventMs;
  }

  private void catchUp() {
    if (!admin.exists(Topic.RUNS)) {
      return;
    }
    follow(admin.partitions(Topic.RUNS));
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      consumer.poll(POLL).forEach(this::accept);
    }
    if (started != null) {
      wanted = started.getRunId();
    }
  }

  /** Reads those of the partitions that are its topic's, which may have gained some. */
  public void follow(List<TopicPartition> partitions) {
    List<TopicPartition> own =
        partitions.stream().filter(p -> p.topic().equals(endpoint.topic(Topic.RUNS))).toList();
    if (!consumer.assignment().containsAll(own)) {
      consumer.assign(own);
    }
  }

  /** Takes the events that have come since, without waiting. */
  public void poll() {
    if (finished == null) {
      consumer.poll(Duration.ZERO).forEach(this::accept);
    }
  }

  private void accept(ConsumerRecord<byte[], byte[]> record) {
    Header measures = record.headers().lastHeader(MeasuredEnd.HEADER);
    RunEvent event =
        wire.tryDecode(record.value())
            .map(read -> measures == null ? read : new MeasuredEnd(read, measures.value()))
            .orElse(null);
    if (event == null) {
      return;
    }
    boolean isEnd = event.getState().equals("finished");
    if (wanted != null && !wanted.equals(event.getRunId())) {
      rememberOther(event.getRunId());
    } else if (started != null && started.getRunId().equals(event.getRunId())) {
      finished = isEnd ? event : finished;
      lastEventMs = isEnd ? record.timestamp() : lastEventMs;
    } else if (started == null || event.getStartTimeMs() >= started.getStartTimeMs()) {
      // An end tells all that a start does, and retention may have taken the start.
      started = event;
      input =
          Optional.ofNullable(record.headers().lastHeader(InputNote.HEADER))
              .map(Header::value)
              .flatMap(value -> InputNote.parse(new String(value, UTF_8)));
      finished = isEnd ? event : null;
      lastEventMs = record.timestamp();
    }
  }

  private void rememberOther(String runId) {
    if (!otherRuns.contains(runId)) {
      otherRuns.addFirst(runId);
    }
    if (otherRuns.size() > OTHERS_NAMED) {
      otherRuns.removeLast();
    }
  }

  public Optional<RunEvent> started() {
    return Optional.ofNullable(started);
  }

  /** Empty for a run of release 0.1.0. */
  public Optional<InputNote> input() {
    return input;
  }

  /** Whether the run takes events from the control topic. */
  public boolean controlled() {
    return input.filter(InputNote::controlled).isPresent();
  }

  public Optional<RunEvent> finished() {
    return Optional.ofNullable(finished);
  }

  /** Says that the run is not there, and which are. */
  public String absence() {
    return "%s has no run%s%s"
        .formatted(
            endpoint.topic(Topic.RUNS),
            wanted == null ? "" : " " + Excerpt.quote(wanted),
            otherRuns.isEmpty() ? "" : " (its latest are " + String.join(", ", otherRuns) + ")");
  }

  public KafkaEndpoint endpoint() {
    return endpoint;
  }

  public KafkaAdmin admin() {
    return admin;
  }

  @Override
  public void close() {
    try (admin) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
