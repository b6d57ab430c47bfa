package io.chipstream.testbed.record;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.engine.clock.Input;
import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.jobs.kafka.InputNote;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.kafka.TopicScan;
import io.chipstream.jobs.registry.BlockReader;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.scenario.Scenario;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** The blocks that a run may have read and did not reject, by the step that first needs each. */
final class ReadBlocks implements AutoCloseable {
  private final RunLog log;
  private final InputNote note;
  private final Scenario scenario;
  private final LongUnaryOperator stepAfter;
  private final BlockReader reader;
  private final ExternalSort sorted = new ExternalSort();
  private boolean lostAny;

  /** A block, with the time that the topic has for it. */
  record Stamped(long step, long timeMs, Input input) {}

  /** {@code stepAfter} gives the first step that was not yet due at a time. */
  ReadBlocks(
      RunLog log,
      InputNote note,
      Scenario scenario,
      LongUnaryOperator stepAfter,
      Optional<SchemaRegistry> registry) {
    this.log = log;
    this.note = note;
    this.scenario = scenario;
    this.stepAfter = stepAfter;
    reader = new BlockReader(registry.orElse(null), /* endless= */ false);
  }

  /** Reads the topic, given the run's rejected blocks by partition and offset. */
  void read(Path rejected) {
    long[] starts = log.admin().startOffsets(Topic.BLOCKS);
    boolean followed = note.endOffsets()[0] == SourceSettings.ENDLESS;
    try (KafkaConsumer<byte[], byte[]> consumer = log.endpoint().newBlocksConsumer(note.order())) {
      for (int number = 0;
          number < (followed ? starts.length : note.startOffsets().length);
          number++) {
        boolean added = note.isAdded(number);
        long start = note.startOffset(number);
        lostAny |= number >= starts.length || starts[number] > start;
        int partition = number;
        try (Stream<JsonNode> lines = JsonLines.stream(rejected)) {
          Scan scan =
              new Scan(
                  lines
                      .filter(line -> line.path("partition").asInt() == partition)
                      .mapToLong(line -> line.path("offset").asLong())
                      .iterator());
          if (number < starts.length) {
            TopicScan.forEach(
                consumer,
                new TopicPartition(log.endpoint().topic(Topic.BLOCKS), number),
                Math.max(start, starts[number]),
                note.endOffset(number),
                record ->
                    !(added && log.finished().isPresent() && record.timestamp() > log.endTimeMs())
                        && scan.take(record));
          }
        }
      }
    }
  }

  private final class Scan {
    private final PrimitiveIterator.OfLong rejected;
    private long nextRejected = -1;

    /**
     * The partition's time. A block before it is late, even if the run ended without reading it.
     */
    private long horizon;

    Scan(PrimitiveIterator.OfLong rejected) {
      this.rejected = rejected;
    }

    boolean take(ConsumerRecord<byte[], byte[]> record) {
      while (nextRejected < record.offset()) {
        nextRejected = rejected.hasNext() ? rejected.nextLong() : Long.MAX_VALUE;
      }
      boolean others =
          note.order() == InputOrder.SORTED
              && !Topic.isOfRun(record, log.started().orElseThrow().getRunId());
      if (others || nextRejected == record.offset() || record.value() == null) {
        return true;
      }
      Input input = inputOf(record.value());
      if (input instanceof Input.Heartbeat heartbeat && note.order() != InputOrder.SORTED) {
        horizon = Math.max(horizon, heartbeat.frame());
      } else if (input instanceof Input.Offer block && note.order() == InputOrder.LIVE) {
        long came = stepAfter.applyAsLong(record.timestamp());
        sorted.add(
            block.frame() < 0 ? came : Math.min(block.frame(), came),
            record.timestamp(),
            record.value());
      } else if (input instanceof Input.Offer block && block.frame() >= horizon) {
        horizon = Math.max(horizon, block.frame() - scenario.reorderFrames());
        sorted.add(block.frame(), 0, record.value());
      }
      return true;
    }
  }

  private Input inputOf(byte[] value) {
    Input input = reader.read(value);
    while (input == null) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
      input = reader.read(value);
    }
    return input;
  }

  /** Whether the topic no longer starts where the run did. */
  boolean lostAny() {
    return lostAny;
  }

  Iterator<Stamped> iterator() {
    return StreamSupport.stream(sorted.spliterator(), false)
        .map(entry -> new Stamped(entry.major(), entry.minor(), inputOf(entry.value())))
        .iterator();
  }

  @Override
  public void close() {
    sorted.close();
  }
}
