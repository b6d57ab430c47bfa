package io.chipstream.testbed.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.blocks.BlockLine;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.TransportBlock;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Sends records to the blocks topic, which it makes if need be, and fails if any is refused. */
public final class BlockPublisher implements AutoCloseable {
  /** Where published records lie in partition 0: from {@code first} up to {@code end}. */
  public record Offsets(long first, long end) {}

  /** No id is longer, and a bad line's key must not push its record over Kafka's size limit. */
  private static final int MAX_KEY_CHARS = 1000;

  private final KafkaEndpoint endpoint;
  private final @Nullable String runId;
  private final long[] endOffsets;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Wire<TransportBlock> wire = Wire.of(TransportBlock.class);
  private final AtomicLong firstOffset = new AtomicLong(Long.MAX_VALUE);
  private final AtomicLong lastOffset = new AtomicLong(-1);
  private volatile @Nullable Exception failure;

  /** With a {@code runId}, the records are marked as that run's own. */
  public BlockPublisher(KafkaEndpoint endpoint, @Nullable String runId) {
    this.endpoint = endpoint;
    this.runId = runId;
    try (KafkaAdmin admin = KafkaAdmin.connect(endpoint)) {
      admin.createMissing(Map.of(Topic.BLOCKS, 1));
      endOffsets = admin.endOffsets(Topic.BLOCKS, IsolationLevel.READ_UNCOMMITTED);
    }
    producer = endpoint.newProducer();
  }

  /** Sends all but the first {@code skip} lines of a file to partition 0, for one run. */
  public static Offsets publish(BlockFile file, KafkaEndpoint endpoint, String runId, long skip) {
    try (BlockPublisher publisher = new BlockPublisher(endpoint, runId)) {
      long seen = 0;
      for (BlockLine line : file) {
        if (seen++ >= skip) {
          publisher.send(0, line.transmitter(), line.value(), line);
        }
      }
      return publisher.finish();
    }
  }

  /** Sends a line's value to {@code partition}, or with none to that of its transmitter. */
  void send(
      @Nullable Integer partition, @Nullable String transmitter, byte[] value, BlockLine line) {
    byte[] key =
        transmitter != null && transmitter.length() <= MAX_KEY_CHARS
            ? transmitter.getBytes(UTF_8)
            : null;
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(endpoint.topic(Topic.BLOCKS), partition, key, value);
    if (runId != null) {
      record.headers().add(Topic.RUN_HEADER, runId.getBytes(UTF_8));
    }
    record.headers().add(Topic.LINE_HEADER, Long.toString(line.line()).getBytes(UTF_8));
    if (line.packet() != null) {
      record.headers().add(Topic.PACKET_HEADER, line.packet().getBytes(UTF_8));
    }
    send(record);
  }

  /** Promises on every partition that no more blocks come before {@code frame}. */
  void heartbeat(long frame) {
    TransportBlock heartbeat = new TransportBlock("", "", frame, 0, 0, ByteBuffer.allocate(0));
    byte[] value = wire.encode(heartbeat, Encoding.SINGLE_OBJECT);
    for (int partition = 0; partition < endOffsets.length; partition++) {
      send(new ProducerRecord<>(endpoint.topic(Topic.BLOCKS), partition, null, value));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  private void send(ProducerRecord<byte[], byte[]> record) {
    try {
      producer.send(record, this::acknowledged);
    } catch (KafkaException e) {
      failure = e;
    }
    checkFailure();
  }

  private void acknowledged(RecordMetadata stored, @Nullable Exception refusal) {
    if (refusal != null) {
      failure = refusal;
    } else if (stored.partition() == 0) {
      firstOffset.accumulateAndGet(stored.offset(), Math::min);
      lastOffset.accumulateAndGet(stored.offset(), Math::max);
    }
  }

  /** Waits until the broker has everything, and tells where in partition 0. */
  Offsets finish() {
    producer.flush();
    checkFailure();
    return lastOffset.get() < 0
        ? new Offsets(endOffsets[0], endOffsets[0])
        : new Offsets(firstOffset.get(), lastOffset.get() + 1);
  }

  private void checkFailure() {
    Exception cause = failure;
    if (cause != null) {
      throw new RunFailure(
          "cannot publish to %s on %s: %s"
              .formatted(endpoint.topic(Topic.BLOCKS), endpoint, cause.getMessage()),
          cause);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
