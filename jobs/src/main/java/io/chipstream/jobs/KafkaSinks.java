package io.chipstream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;

/**
 * The Kafka sinks of one run.
 *
 * @param fieldBytes for each topic, the most bytes that a record's one large field may have
 */
public record KafkaSinks(
    KafkaEndpoint endpoint,
    String runId,
    Encoding encoding,
    Delivery delivery,
    int transactionMs,
    Map<Topic, Integer> fieldBytes) {

  /** The producer weighs a record before compression, and a scenario may be large. */
  private static final int MOST_UNCOMPRESSED_BYTES = 128 << 20;

  public Outputs outputs() {
    int mostOriginal = requireNonNull(fieldBytes.get(Topic.REJECTED));
    AvroValues<RejectedBlock> rejected = values(RejectedBlock.class);
    return new Outputs(
        sink(Topic.CHIPS, r -> bytes(r.getReceiver()), values(ChipFrame.class)),
        sink(Topic.CELL_SEARCH, r -> bytes(r.getReceiver()), values(CellSearchResult.class)),
        sink(Topic.DECODED, r -> bytes(r.getReceiver()), values(DecodedBlock.class)),
        sink(
            Topic.REJECTED,
            r -> bytes(r.getRunId()),
            r -> rejected.serialize(cut(r, mostOriginal))),
        sink(Topic.RUNS, r -> bytes(r.getRunId()), values(RunEvent.class)),
        requireNonNull(fieldBytes.get(Topic.CHIPS)));
  }

  private <T extends SpecificRecord> AvroValues<T> values(Class<T> type) {
    return new AvroValues<>(type, encoding);
  }

  private static byte[] bytes(String key) {
    return key.getBytes(UTF_8);
  }

  private static RejectedBlock cut(RejectedBlock block, int mostOriginal) {
    block.getOriginal().limit(Math.min(block.getOriginal().limit(), mostOriginal));
    return block;
  }

  /** Records carry no Flink timestamp, so Kafka stamps them now; frame time would read as 1970. */
  private <T> Sink<T> sink(Topic topic, SerializationSchema<T> key, SerializationSchema<T> value) {
    // The runs topic always commits with a checkpoint, so `finished` never overtakes a record.
    boolean transactional = delivery == Delivery.EXACTLY_ONCE || topic == Topic.RUNS;
    return KafkaSink.<T>builder()
        .setKafkaProducerConfig(producerProperties(topic))
        .setRecordSerializer(
            KafkaRecordSerializationSchema.<T>builder()
                .setTopic(endpoint.topic(topic))
                .setKeySerializationSchema(key)
                .setValueSerializationSchema(value)
                .build())
        .setDeliveryGuarantee(
            transactional ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
        .setTransactionalIdPrefix(endpoint.topicPrefix() + "." + runId + "." + topic.suffix())
        // The default takes a new id for each checkpoint, which the broker remembers for a week.
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .build();
  }

  private Properties producerProperties(Topic topic) {
    Properties properties = endpoint.clientProperties();
    properties.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    properties.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "" + transactionMs);
    properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.putIfAbsent(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, "20");
    properties.putIfAbsent("register.producer.metrics", "false");
    if (topic == Topic.RUNS) {
      properties.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip");
      properties.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, "" + MOST_UNCOMPRESSED_BYTES);
      properties.put(ProducerConfig.BUFFER_MEMORY_CONFIG, "" + MOST_UNCOMPRESSED_BYTES);
    }
    return properties;
  }
}
