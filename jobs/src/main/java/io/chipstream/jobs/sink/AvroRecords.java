package io.chipstream.jobs.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.operators.HashedChips;
import io.chipstream.records.MeasuredEnd;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.RejectedBlock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.util.function.SerializableFunction;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Makes the Kafka records of one topic. They get no timestamp, so Kafka stamps them now: frame time
 * would read as 1970, and retention would delete them.
 */
public final class AvroRecords<T extends SpecificRecord>
    implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
  private final TopicFit topic;
  private final Class<T> type;
  private final Encoding encoding;
  private final SerializableFunction<T, String> key;
  private final Map<String, String> headers;
  private transient @Nullable Wire<T> wire;

  public AvroRecords(
      TopicFit topic,
      Class<T> type,
      Encoding encoding,
      SerializableFunction<T, String> key,
      Map<String, String> headers) {
    this.headers = Map.copyOf(headers);
    this.topic = topic;
    this.type = type;
    this.encoding = encoding;
    this.key = key;
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(T record, KafkaSinkContext context, Long time) {
    if (wire == null) {
      wire = Wire.of(type).registeredAs(topic.schemaId());
    }
    // The blocks topic may take larger records than the rejected one.
    if (record instanceof RejectedBlock block) {
      block.getOriginal().limit(Math.min(block.getOriginal().limit(), topic.fieldBytes()));
    }
    String keyText = key.apply(record);
    byte[] keyBytes = keyText.getBytes(UTF_8);
    Integer place = record instanceof HashedChips ? null : topic.places().get(keyText);
    int partition =
        place != null ? place : Utils.toPositive(Utils.murmur2(keyBytes)) % topic.partitions();
    // The producer has copied a value into its batch by the time that it takes the next.
    ProducerRecord<byte[], byte[]> made =
        new ProducerRecord<>(topic.name(), partition, keyBytes, wire.encodeLent(record, encoding));
    headers.forEach((name, value) -> made.headers().add(name, value.getBytes(UTF_8)));
    if (record instanceof MeasuredEnd end) {
      made.headers().add(MeasuredEnd.HEADER, end.header());
    }
    return made;
  }

  /** After a failure, the sink looks in this topic for the transactions that it left open. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(
            DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic.name()))));
  }
}
