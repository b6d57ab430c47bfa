package io.chipstream.jobs;

import static java.util.Objects.requireNonNull;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.jobs.kafka.InputNote;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.jobs.sink.AvroRecords;
import io.chipstream.jobs.sink.TopicFit;
import io.chipstream.jobs.sink.WatchedSink;
import io.chipstream.jobs.source.SourceSetup;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.util.function.SerializableFunction;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * The Kafka sinks of one run.
 *
 * @param topicIds those of all the run's topics
 * @param fits for each output topic
 * @param chipsBatchBytes the size of a batch of chips in a transaction
 * @param streamOffsets as in {@link SourceSetup}, like {@code controlOffset}
 */
public record KafkaSinks(
    KafkaEndpoint endpoint,
    String runId,
    Encoding encoding,
    Optional<SchemaRegistry> registry,
    Delivery delivery,
    int transactionMs,
    Map<Topic, String> topicIds,
    Map<Topic, TopicFit> fits,
    int chipsBatchBytes,
    long[] streamOffsets,
    long controlOffset) {

  /**
   * Each batch costs the broker and the producer a fixed amount. Beyond this size, fewer of them
   * gain no more than their memory costs.
   */
  public static final int MOST_BATCH_BYTES = 2 << 20;

  /** The producer weighs a record before compression, and a scenario may be large. */
  private static final int MOST_UNCOMPRESSED_BYTES = 128 << 20;

  /** Room for the batches of several partitions, since each request has a cost of its own. */
  private static final int CHIPS_REQUEST_BYTES = 4 * MOST_BATCH_BYTES;

  /** A producer keeps the buffers that it once filled, as in a flood of rejected blocks. */
  private static final int SMALL_BUFFER_BYTES = 2 << 20;

  /** The setup of the source that feeds these sinks. */
  public SourceSetup fedBy(RunPlan plan, SourceSettings input) {
    return new SourceSetup(
        endpoint, topicIds, registry.orElse(null), plan, input, streamOffsets, controlOffset);
  }

  public Outputs outputs(SourceSettings input) {
    InputNote note =
        new InputNote(
            input.order(),
            input.controlled(),
            input.startOffsets(),
            input.endOffsets(),
            streamOffsets);
    return new Outputs(
        sink(Topic.CHIPS, ChipFrame.class, ChipFrame::getReceiver),
        sink(Topic.CELL_SEARCH, CellSearchResult.class, CellSearchResult::getReceiver),
        sink(Topic.DECODED, DecodedBlock.class, DecodedBlock::getReceiver),
        sink(Topic.REJECTED, RejectedBlock.class, RejectedBlock::getRunId),
        sink(Topic.RUNS, RunEvent.class, RunEvent::getRunId, Map.of(InputNote.HEADER, note.text())),
        input.controlled()
            ? Optional.of(sink(Topic.EVENTS, EventResult.class, EventResult::getRunId))
            : Optional.empty(),
        fit(Topic.CHIPS).fieldBytes());
  }

  private TopicFit fit(Topic topic) {
    return requireNonNull(fits.get(topic));
  }

  private <T extends SpecificRecord> Sink<T> sink(
      Topic topic, Class<T> type, SerializableFunction<T, String> key) {
    return sink(topic, type, key, Map.of());
  }

  private <T extends SpecificRecord> Sink<T> sink(
      Topic topic,
      Class<T> type,
      SerializableFunction<T, String> key,
      Map<String, String> headers) {
    // The runs topic always commits with a checkpoint, so `finished` never overtakes a record.
    boolean transactional = delivery == Delivery.EXACTLY_ONCE || topic == Topic.RUNS;
    KafkaSink<T> connector =
        KafkaSink.<T>builder()
            .setKafkaProducerConfig(producerProperties(topic, transactional))
            .setRecordSerializer(new AvroRecords<>(fit(topic), type, encoding, key, headers))
            .setDeliveryGuarantee(
                transactional ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
            .setTransactionalIdPrefix(endpoint.transactionPrefix(runId, topic))
            // The default takes a new id for each checkpoint, which the broker remembers for a
            // week.
            .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
            .build();
    return new WatchedSink<>(connector);
  }

  private Properties producerProperties(Topic topic, boolean transactional) {
    Properties properties = endpoint.clientProperties();
    properties.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "" + transactionMs);
    properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "20");
    properties.putIfAbsent("register.producer.metrics", "false");
    // Nobody sees these records before the checkpoint, so waiting to fill a batch delays nothing.
    if (transactional && !properties.containsKey(ProducerConfig.BUFFER_MEMORY_CONFIG)) {
      properties.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, "250");
      if (topic == Topic.CHIPS) {
        properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "" + chipsBatchBytes);
        properties.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "" + CHIPS_REQUEST_BYTES);
      }
    }
    if (topic == Topic.RUNS) {
      properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip");
      properties.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "" + MOST_UNCOMPRESSED_BYTES);
      properties.put(ProducerConfig.BUFFER_MEMORY_CONFIG, "" + MOST_UNCOMPRESSED_BYTES);
    } else if (topic != Topic.CHIPS) {
      properties.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, "" + SMALL_BUFFER_BYTES);
    }
    return properties;
  }
}
