package io.chipstream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.kafka.TopicSettings;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.jobs.sink.ChipPlaces;
import io.chipstream.jobs.sink.TopicFit;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Schemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.IsolationLevel;

/** Makes a run's topics, and checks against the broker what would otherwise fail a running job. */
public final class Preparation {
  /** Kafka's default {@code max.message.bytes}, rounded down. */
  private static final int DEFAULT_RECORD_BYTES = 1_000_000;

  /** Room in a record for all but its one large field. */
  private static final int RECORD_OVERHEAD_BYTES = 4096;

  private static final int LEAST_RECORD_BYTES = 65_536;

  /** Kafka's default {@code transaction.max.timeout.ms}. */
  private static final int DEFAULT_TRANSACTION_MS = 900_000;

  /** A transaction stays open from one checkpoint until the next has completed. */
  private static final int CHECKPOINTS_A_TRANSACTION = 3;

  private static final int MOST_CHIPS_PARTITIONS = 8;

  private static final Duration OPEN_TRANSACTION_WAIT = Duration.ofSeconds(30);

  private final KafkaAdmin admin;
  private final KafkaEndpoint endpoint;
  private final JobConfig config;
  private final Scenario scenario;
  private final Consumer<String> warnings;

  public Preparation(
      KafkaAdmin admin, KafkaEndpoint endpoint, JobConfig config, Consumer<String> warnings) {
    this.warnings = warnings;
    this.admin = admin;
    this.endpoint = endpoint;
    this.config = config;
    this.scenario = config.scenario();
  }

  /** Makes the missing topics, and fits the sinks to the broker's limits. */
  public KafkaSinks sinks(String runId) {
    Map<Topic, Integer> partitions = new EnumMap<>(Topic.class);
    Topic.USUAL.forEach(topic -> partitions.put(topic, 1));
    if (!scenario.streams().isEmpty()) {
      partitions.put(Topic.IQ, 1);
    }
    if (config.control()) {
      partitions.putAll(Map.of(Topic.CONTROL, 1, Topic.EVENTS, 1));
    }
    partitions.put(Topic.BLOCKS, config.blocksPartitions());
    partitions.put(
        Topic.CHIPS,
        Math.max(
            1,
            Math.min(
                MOST_CHIPS_PARTITIONS,
                scenario.receivers().stream().mapToInt(r -> r.elements().size()).sum())));
    admin.createMissing(partitions);
    Map<Topic, TopicSettings> settings = new EnumMap<>(Topic.class);
    Map<Topic, String> ids = new EnumMap<>(Topic.class);
    for (Topic topic : partitions.keySet()) {
      ids.put(topic, admin.id(topic));
      settings.put(topic, admin.settings(topic));
    }
    settings.forEach(this::requireKeepsRecords);
    Map<Topic, Integer> schemaIds = config.registry().map(this::register).orElse(Map.of());
    Map<Topic, TopicFit> fits = new EnumMap<>(Topic.class);
    for (Topic topic : outputs()) {
      int count = admin.partitions(topic).size();
      fits.put(
          topic,
          new TopicFit(
              endpoint.topic(topic),
              count,
              largestField(topic, requireNonNull(settings.get(topic))),
              schemaIds.getOrDefault(topic, 0),
              topic == Topic.CHIPS ? ChipPlaces.of(scenario, count) : Map.of()));
    }
    requireScenarioFits(requireNonNull(fits.get(Topic.RUNS)).fieldBytes());
    int chipsBytes = requireNonNull(settings.get(Topic.CHIPS)).maxMessageBytes();
    int batchBytes = Math.min(KafkaSinks.MOST_BATCH_BYTES, chipsBytes) - RECORD_OVERHEAD_BYTES;
    return new KafkaSinks(
        endpoint,
        runId,
        config.encoding(),
        config.registry(),
        config.delivery(),
        transactionMs(runId),
        ids,
        fits,
        batchBytes,
        streamOffsets(),
        config.control() ? ControlStart.of(endpoint, admin, config.from()) : 0);
  }

  private List<Topic> outputs() {
    return Stream.concat(
            Topic.OUTPUTS.stream(), Stream.of(Topic.EVENTS).filter(topic -> config.control()))
        .toList();
  }

  /**
   * Where the samples of stream emitters start, and where they end for now unless they are
   * followed.
   */
  private long[] streamOffsets() {
    if (scenario.streams().isEmpty()) {
      return new long[2];
    }
    long[] ends = admin.endOffsets(Topic.IQ, IsolationLevel.READ_COMMITTED);
    if (ends.length > 1) {
      throw new RunFailure(
          "%s has %d partitions, and a stream's samples need the order of one: make it again with one"
              .formatted(endpoint.topic(Topic.IQ), ends.length));
    }
    return new long[] {
      config.from() == JobConfig.From.LATEST ? ends[0] : admin.startOffsets(Topic.IQ)[0],
      config.follow() || scenario.wallClock() ? SourceSettings.ENDLESS : ends[0]
    };
  }

  /** Returns the ids that the output's encoding needs. */
  private Map<Topic, Integer> register(SchemaRegistry registry) {
    Map<Topic, Integer> ids = new EnumMap<>(Topic.class);
    if (config.encoding() != Encoding.CONFLUENT) {
      registry.requireAnswer();
      return ids;
    }
    outputs().forEach(topic -> ids.put(topic, register(registry, topic)));
    try {
      register(registry, Topic.BLOCKS);
    } catch (RunFailure e) {
      // That subject may be the producers' own, and the run reads blocks by their ids anyway.
      warnings.accept("" + e.getMessage());
    }
    return ids;
  }

  private int register(SchemaRegistry registry, Topic topic) {
    return registry.register(endpoint.topic(topic) + "-value", Schemas.text(topic.schema()));
  }

  /** Reads the blocks topic: as it stands, or without end. */
  public SourceSettings topicInput(String runId) {
    long[] ends = admin.endOffsets(Topic.BLOCKS, IsolationLevel.READ_UNCOMMITTED);
    long[] starts =
        config.from() == JobConfig.From.LATEST ? ends.clone() : admin.startOffsets(Topic.BLOCKS);
    if (config.follow() || scenario.wallClock()) {
      Arrays.fill(ends, SourceSettings.ENDLESS);
    }
    InputOrder order = scenario.wallClock() ? InputOrder.LIVE : InputOrder.REORDERED;
    return new SourceSettings(runId, config.frames(), order, starts, ends, config.control());
  }

  /**
   * Waits until a new run can read all of a bounded input. A transaction hides what follows it in
   * its partition until it has ended, and that of a dead producer may last for many minutes.
   */
  public void awaitReadable(SourceSettings input) {
    long deadline = System.nanoTime() + OPEN_TRANSACTION_WAIT.toNanos();
    for (int partition = 0; partition < input.endOffsets().length; partition++) {
      long end = input.endOffsets()[partition];
      if (end == SourceSettings.ENDLESS || end == input.startOffsets()[partition]) {
        continue;
      }
      for (long readable = readable(partition); readable < end; readable = readable(partition)) {
        if (System.nanoTime() > deadline) {
          throw new RunFailure(
              ("a producer's transaction at offset %d of partition %d of %s is still open after %d s,"
                      + " and hides the blocks after it. Run again once it has ended or timed out;"
                      + " kafka-transactions.sh finds and aborts it")
                  .formatted(
                      readable,
                      partition,
                      endpoint.topic(Topic.BLOCKS),
                      OPEN_TRANSACTION_WAIT.toSeconds()));
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
    }
  }

  private long readable(int partition) {
    return admin.endOffsets(Topic.BLOCKS, IsolationLevel.READ_COMMITTED)[partition];
  }

  /** Reads only the blocks file that was published between two offsets of partition 0. */
  public SourceSettings fileInput(String runId, long start, long end) {
    return new SourceSettings(
        runId,
        config.frames(),
        InputOrder.SORTED,
        new long[] {start},
        new long[] {end},
        config.control());
  }

  private void requireKeepsRecords(Topic topic, TopicSettings settings) {
    if (topic == Topic.RUNS) {
      // Compaction leaves each run's last event, and an end tells all that a start does.
      keepRuns(settings);
    } else if (settings.compacted()) {
      throw new RunFailure(
          ("%s is compacted, so Kafka drops a record when a later one has its key: set its"
                  + " cleanup.policy to delete, or give another --topic-prefix")
              .formatted(endpoint.topic(topic)));
    }
  }

  /** Release 0.1.0 made this topic with the broker's retention, and so does a stray producer. */
  private void keepRuns(TopicSettings settings) {
    if (!settings.expires()) {
      return;
    }
    if (!settings.ownRetention()) {
      try {
        admin.change(Topic.RUNS, Topic.RUNS.settingsWhenMade());
        return;
      } catch (RunFailure e) {
        warnings.accept("" + e.getMessage());
      }
    }
    warnings.accept(
        "%s has a retention.ms of %d, after which record and serve cannot find a run that still goes: set it to -1"
            .formatted(endpoint.topic(Topic.RUNS), settings.retentionMs()));
  }

  private int largestField(Topic topic, TopicSettings settings) {
    int limit = settings.maxMessageBytes();
    if (limit < LEAST_RECORD_BYTES) {
      throw new RunFailure(
          "%s has a max.message.bytes of %d; Chipstream needs at least %d"
              .formatted(endpoint.topic(topic), limit, LEAST_RECORD_BYTES));
    }
    // Only the scenario cannot be split or cut, so only it may use more than the default.
    return (topic == Topic.RUNS ? limit : Math.min(limit, DEFAULT_RECORD_BYTES))
        - RECORD_OVERHEAD_BYTES;
  }

  private void requireScenarioFits(int limit) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(scenario.text().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (packed.size() > limit) {
      throw new RunFailure(
          "the scenario takes %d bytes compressed, too many for one record of %s: raise that topic's max.message.bytes"
              .formatted(packed.size(), endpoint.topic(Topic.RUNS)));
    }
  }

  private int transactionMs(String runId) {
    String asked = endpoint.settings().get("transaction.timeout.ms");
    int wanted =
        asked != null && asked.matches("\\d{1,9}")
            ? Integer.parseInt(asked)
            : DEFAULT_TRANSACTION_MS;
    int limit = admin.maxTransactionMs().orElseGet(() -> longestAllowed(runId, wanted));
    if (asked != null && (!asked.matches("\\d{1,9}") || Integer.parseInt(asked) > limit)) {
      throw new BadInputException(
          "--kafka-config: transaction.timeout.ms is %s; the broker allows up to %d"
              .formatted(asked, limit));
    }
    int timeout = asked != null ? Integer.parseInt(asked) : Math.min(limit, DEFAULT_TRANSACTION_MS);
    int most = timeout / CHECKPOINTS_A_TRANSACTION;
    if (config.checkpointMs() > most) {
      throw new BadInputException(
          "--checkpoint-ms %d: Kafka would abort transactions after %d ms, before their records show; give at most %d"
              .formatted(config.checkpointMs(), timeout, most));
    }
    return timeout;
  }

  /** Finds the broker's limit to a factor of two, where it will not tell it. */
  private int longestAllowed(String runId, int wantedMs) {
    int timeoutMs = wantedMs;
    while (timeoutMs > 1 && !admin.transactions().allows(runId, timeoutMs)) {
      timeoutMs /= 2;
    }
    return timeoutMs;
  }
}
