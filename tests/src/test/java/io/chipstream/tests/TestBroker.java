package io.chipstream.tests;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.testbed.local.LocalBroker;
import io.chipstream.testbed.local.ScratchFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One real broker for all the tests of a JVM. Each test takes topics of its own. */
public final class TestBroker {
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static final LocalBroker BROKER = start();

  private TestBroker() {}

  /** The broker, with a topic prefix that nobody has used. */
  public static KafkaEndpoint fresh() {
    return BROKER.endpoint("test" + PREFIXES.incrementAndGet());
  }

  /** The arguments that point a command at {@code endpoint}. */
  public static List<String> args(KafkaEndpoint endpoint) {
    return List.of("--kafka", endpoint.bootstrap(), "--topic-prefix", endpoint.topicPrefix());
  }

  /** Every committed record that a topic holds now. */
  public static <T extends SpecificRecord> List<T> read(
      KafkaEndpoint endpoint, Topic topic, Class<T> type) throws UndecodableException {
    Wire<T> wire = Wire.of(type);
    List<T> records = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : read(endpoint, topic)) {
      records.add(wire.decode(record.value()));
    }
    return records;
  }

  /** The same, as Kafka gives them, partition by partition. */
  public static List<ConsumerRecord<byte[], byte[]>> read(KafkaEndpoint endpoint, Topic topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    try (KafkaAdmin admin = KafkaAdmin.connect(endpoint);
        KafkaConsumer<byte[], byte[]> consumer = endpoint.newConsumer()) {
      long[] ends = admin.endOffsets(topic, IsolationLevel.READ_COMMITTED);
      for (TopicPartition partition : admin.partitions(topic)) {
        consumer.assign(List.of(partition));
        while (consumer.position(partition) < ends[partition.partition()]) {
          consumer.poll(Duration.ofMillis(50)).forEach(records::add);
        }
      }
    }
    return records;
  }

  private static LocalBroker start() {
    try {
      ScratchFolder data = ScratchFolder.create();
      LocalBroker broker = LocalBroker.start(data.path(), 0, Map.of());
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(broker, data)));
      return broker;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void stop(LocalBroker broker, ScratchFolder data) {
    try (data) {
      broker.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A producer that has written one record in a transaction, which it has yet to end. */
  public static KafkaProducer<byte[], byte[]> leftOpen(
      KafkaEndpoint kafka, String id, Topic topic, byte[] value) throws Exception {
    Properties properties = kafka.clientProperties();
    properties.putAll(
        Map.of("transactional.id", kafka.topicPrefix() + id, "transaction.timeout.ms", "600000"));
    KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer
        .send(new ProducerRecord<>(kafka.topic(topic), 0, "probe".getBytes(UTF_8), value))
        .get();
    return producer;
  }
}
