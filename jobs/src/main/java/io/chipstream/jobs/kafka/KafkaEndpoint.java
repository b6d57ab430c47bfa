package io.chipstream.jobs.kafka;

import io.chipstream.engine.clock.InputOrder;
import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A broker, the topics on it, and how clients reach it.
 *
 * @param settings the user's client properties, which may hold secrets
 */
public record KafkaEndpoint(String bootstrap, String topicPrefix, Map<String, String> settings)
    implements Serializable {
  private static final Pattern SECRET_KEY =
      Pattern.compile("password|secret|jaas|\\.key$|token|user\\.info");
  private static final Pattern WORD = Pattern.compile("[^\\s\"'=;]{3,}");

  public KafkaEndpoint {
    settings = Map.copyOf(settings);
  }

  public String topic(Topic topic) {
    return topic.named(topicPrefix);
  }

  /** What a sink's transactional ids start with. The sink adds a subtask and a number. */
  public String transactionPrefix(String runId, Topic topic) {
    return topicPrefix + "." + runId + "." + topic.suffix();
  }

  /** The properties that every client needs. */
  public Properties clientProperties() {
    Properties properties = new Properties();
    // The system's own socket buffers grow with the load; Kafka's fixed ones cost 40% of the rate.
    properties.put(CommonClientConfigs.SEND_BUFFER_CONFIG, "-1");
    properties.put(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, "-1");
    properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
    properties.putAll(settings);
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
    return properties;
  }

  /** Opens a consumer of committed records, for assigned partitions. */
  public KafkaConsumer<byte[], byte[]> newConsumer() {
    return newConsumer(Map.of());
  }

  /** Opens such a consumer with some properties of the caller's. */
  public KafkaConsumer<byte[], byte[]> newConsumer(Map<String, String> overrides) {
    Properties properties = clientProperties();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100");
    properties.putAll(overrides);
    return new KafkaConsumer<>(
        properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Opens a consumer that sees of the blocks topic what a run does. */
  public KafkaConsumer<byte[], byte[]> newBlocksConsumer(InputOrder order) {
    // A blocks file is published without transactions, so no other producer's may hide it.
    String level = order == InputOrder.SORTED ? "read_uncommitted" : "read_committed";
    return newConsumer(
        Map.of(
            ConsumerConfig.ISOLATION_LEVEL_CONFIG,
            level,
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
            "none",
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "20",
            // The source idles between fetches, so they are large.
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
            "" + (4 << 20)));
  }

  /** Opens a producer that neither repeats nor reorders records. */
  public KafkaProducer<byte[], byte[]> newProducer() {
    Properties properties = clientProperties();
    properties.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, "262144");
    return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Hides each word of the secret settings: Kafka quotes a JAAS line that it cannot parse. */
  String withoutSecrets(String message) {
    String hidden = message;
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      if (SECRET_KEY.matcher(setting.getKey()).find()) {
        for (Matcher word = WORD.matcher(setting.getValue()); word.find(); ) {
          hidden = hidden.replace(word.group(), "[hidden]");
        }
      }
    }
    return hidden;
  }

  @Override
  public String toString() {
    return "the Kafka broker at " + bootstrap;
  }
}
