package io.chipstream.jobs.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Looks for a run's records behind open transactions. Another run's must not hold up a reader, but
 * the run's own last ones may commit after its end shows.
 */
public final class HiddenRecords {
  private final KafkaEndpoint endpoint;
  private final Predicate<ConsumerRecord<byte[], byte[]>> wanted;
  private final Map<TopicPartition, Long> firstWanted = new HashMap<>();

  public HiddenRecords(KafkaEndpoint endpoint, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    this.endpoint = endpoint;
    this.wanted = wanted;
  }

  /** Whether there is one from {@code start} to before {@code end}, which is the same each time. */
  public boolean anyIn(TopicPartition partition, long start, long end) {
    if (firstWanted.getOrDefault(partition, -1L) < start) {
      firstWanted.put(partition, find(partition, start, end));
    }
    return firstWanted.getOrDefault(partition, end) < end;
  }

  private long find(TopicPartition partition, long start, long end) {
    AtomicLong found = new AtomicLong(end);
    try (KafkaConsumer<byte[], byte[]> consumer =
        endpoint.newConsumer(Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted"))) {
      TopicScan.forEach(
          consumer,
          partition,
          start,
          end,
          record -> {
            if (wanted.test(record)) {
              found.set(record.offset());
            }
            return found.get() == end;
          });
    }
    return found.get();
  }
}
