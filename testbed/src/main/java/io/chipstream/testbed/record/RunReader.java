package io.chipstream.testbed.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.chipstream.jobs.kafka.HiddenRecords;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of one run from its output topics, and knows when they end. */
public final class RunReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);

  /** Older records are not fetched. It allows for a cluster's clocks being apart. */
  private static final long CLOCK_MARGIN_MS = TimeUnit.MINUTES.toMillis(10);

  private static final Map<Topic, Class<? extends SpecificRecord>> TYPES =
      Map.of(
          Topic.CHIPS,
          ChipFrame.class,
          Topic.CELL_SEARCH,
          CellSearchResult.class,
          Topic.DECODED,
          DecodedBlock.class,
          Topic.REJECTED,
          RejectedBlock.class,
          Topic.EVENTS,
          EventResult.class);

  private final RunLog log;
  private final RunEvent start;
  private final Console console;
  private final SilenceWatch silence;
  private final List<Topic> topics;
  private final Map<String, Wire<?>> wires = new HashMap<>();
  private final Set<String> topicsWithStrangers = new HashSet<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final Map<String, Long> saved;
  private final PartitionWatch watch;
  private final SampleOrder order = new SampleOrder();
  private final GapSearch gaps;
  private final HiddenRecords hidden;
  private byte @Nullable [] onlyKey;

  /** Reads {@code topics} from the run's start, or from {@code positions} by partition name. */
  RunReader(RunLog log, Collection<Topic> topics, Map<String, Long> positions, Console console) {
    this.log = log;
    this.start = log.started().orElseThrow();
    this.console = console;
    this.silence = new SilenceWatch(log.endpoint(), console);
    this.topics =
        topics.stream()
            .filter(topic -> topic != Topic.EVENTS || log.controlled())
            .filter(log.admin()::exists)
            .toList();
    for (Topic topic : this.topics) {
      wires.put(log.endpoint().topic(topic), Wire.of(requireNonNull(TYPES.get(topic))));
    }
    if (this.topics.isEmpty()) {
      throw new RunFailure("the output topics of run " + start.getRunId() + " no longer exist");
    }
    this.saved = positions;
    List<Topic> watched = new ArrayList<>(this.topics);
    watched.add(Topic.RUNS);
    watch = new PartitionWatch(log.endpoint(), log.admin(), watched);
    consumer =
        log.endpoint()
            .newConsumer(
                Map.of(
                    ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, "" + (4 << 20),
                    ConsumerConfig.FETCH_MAX_BYTES_CONFIG, "" + (8 << 20)));
    gaps = new GapSearch(consumer, order, () -> endsNow(List.of(Topic.CHIPS)));
    hidden = new HiddenRecords(log.endpoint(), record -> ofRun(record).isPresent());
    follow(watch.lately());
  }

  /** Reads some output topics. The answers to events are among them only if the run takes any. */
  public static RunReader of(RunLog log, List<Topic> topics, Console console) {
    return new RunReader(log, topics, Map.of(), console);
  }

  /** Reads the samples of one receiver. */
  public static RunReader ofSamples(RunLog log, String receiver, Console console) {
    RunReader reader = of(log, List.of(Topic.CHIPS), console);
    reader.onlyKey = receiver.getBytes(UTF_8);
    return reader;
  }

  static Set<Topic> outputTopics() {
    return EnumSet.copyOf(TYPES.keySet());
  }

  /** Goes on from each receiver's sample in {@code samples}, as the saved positions do. */
  void expect(Map<String, Long> samples) {
    order.expect(samples);
  }

  /** Takes up those of the partitions that are new. */
  private void follow(List<TopicPartition> partitions) {
    log.follow(partitions);
    Set<TopicPartition> known = consumer.assignment();
    List<TopicPartition> added =
        partitions.stream()
            .filter(p -> wires.containsKey(p.topic()) && !known.contains(p))
            .toList();
    if (!added.isEmpty()) {
      consumer.assign(Stream.concat(known.stream(), added.stream()).toList());
      seek(added);
    }
  }

  private void seek(List<TopicPartition> partitions) {
    // The ends come first: a record that arrives between the two questions must not be skipped.
    Map<TopicPartition, Long> committedEnds = consumer.endOffsets(partitions);
    long sinceMs = Math.max(0, start.getStartTimeMs() - CLOCK_MARGIN_MS);
    Map<TopicPartition, OffsetAndTimestamp> found =
        consumer.offsetsForTimes(
            partitions.stream().collect(Collectors.toMap(p -> p, p -> sinceMs)));
    committedEnds.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = found.get(partition);
          consumer.seek(
              partition,
              saved.getOrDefault(partition.toString(), first == null ? end : first.offset()));
        });
  }

  /**
   * Hands on the run's records that come within a moment: samples in each receiver's order, and the
   * others in each partition's.
   */
  public void poll(Consumer<SpecificRecord> sink) {
    follow(watch.lately());
    log.poll();
    // By the time that a run's end shows, all its records are in the log, committed or not.
    if (ends.isEmpty() && log.finished().isPresent()) {
      ends.putAll(endsNow(topics));
    }
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    for (TopicPartition partition : records.partitions()) {
      records.records(partition).forEach(record -> take(partition, record, sink));
    }
    gaps.steer(!ends.isEmpty(), sink);
    silence.polled(records.isEmpty(), !ends.isEmpty());
  }

  private void take(
      TopicPartition partition,
      ConsumerRecord<byte[], byte[]> record,
      Consumer<SpecificRecord> sink) {
    gaps.passed(partition, record.timestamp());
    SpecificRecord value = ofRun(record).orElse(null);
    if (value instanceof ChipFrame frame) {
      order.add(
          new SampleOrder.Held(
              frame, partition, record.offset(), record.timestamp(), System.nanoTime()),
          sink);
    } else if (value != null) {
      sink.accept(value);
    }
  }

  private Map<TopicPartition, Long> endsNow(List<Topic> wanted) {
    Map<TopicPartition, Long> found = new HashMap<>();
    for (Topic topic : wanted) {
      long[] offsets = log.admin().endOffsets(topic, IsolationLevel.READ_UNCOMMITTED);
      for (int i = 0; i < offsets.length; i++) {
        found.put(new TopicPartition(log.endpoint().topic(topic), i), offsets[i]);
      }
    }
    follow(Stream.concat(watch.now().stream(), found.keySet().stream()).distinct().toList());
    return found;
  }

  private Optional<SpecificRecord> ofRun(ConsumerRecord<byte[], byte[]> record) {
    return onlyKey != null && !Arrays.equals(onlyKey, record.key())
        ? Optional.empty()
        : decode(record).filter(any -> start.getRunId().equals(any.get(0)));
  }

  private Optional<SpecificRecord> decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
      return Optional.of(requireNonNull(wires.get(record.topic())).decode(value));
    } catch (UndecodableException e) {
      if (topicsWithStrangers.add(record.topic())) {
        console.warn(
            "%s, partition %d, offset %d: %s; it and any more such records are passed over"
                .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
      }
      return Optional.empty();
    }
  }

  /** Whether the run has no more records. */
  public boolean ended() {
    if (ends.isEmpty() || order.oldest().isPresent()) {
      return false;
    }
    List<Map.Entry<TopicPartition, Long>> unread =
        ends.entrySet().stream()
            .filter(end -> consumer.position(end.getKey()) < end.getValue())
            .toList();
    return unread.stream().allMatch(end -> consumer.currentLag(end.getKey()).orElse(1) == 0)
        && unread.stream()
            .noneMatch(
                end -> hidden.anyIn(end.getKey(), consumer.position(end.getKey()), end.getValue()));
  }

  /** The offset in each partition before which every record has been handed on. */
  Map<TopicPartition, Long> positions() {
    Map<TopicPartition, Long> positions = order.firstOffsets();
    consumer.assignment().forEach(p -> positions.computeIfAbsent(p, consumer::position));
    return positions;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
