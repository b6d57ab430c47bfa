package io.chipstream.testbed.run;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.jobs.Preparation;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.kafka.TopicScan;
import io.chipstream.testbed.replay.BlockPublisher;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Settles which part of the blocks topic a run reads, and publishes its blocks file there. */
record RunInput(Run run, RunState state, KafkaEndpoint endpoint, KafkaAdmin admin) {

  /** The same for every call of one run. */
  SourceSettings settle(Preparation preparation) throws IOException {
    if (run.blocks().isPresent()) {
      if (state.manifest().endOffsets().length == 0) {
        publish(run.blocks().get());
      }
      Manifest saved = state.manifest();
      return preparation.fileInput(state.runId(), saved.startOffsets()[0], saved.endOffsets()[0]);
    }
    SourceSettings now = preparation.topicInput(state.runId());
    if (!state.resumed()) {
      preparation.awaitReadable(now);
      state.saveInput(now.startOffsets(), now.endOffsets());
    }
    Manifest saved = state.manifest();
    return new SourceSettings(
        now.runId(),
        now.frames(),
        now.order(),
        saved.startOffsets(),
        saved.endOffsets(),
        now.controlled());
  }

  private void publish(BlockFile file) throws IOException {
    long end = admin.endOffsets(Topic.BLOCKS, IsolationLevel.READ_UNCOMMITTED)[0];
    if (!state.resumed()) {
      state.saveInput(new long[] {end}, new long[0]);
    }
    long[] start = state.manifest().startOffsets();
    run.console().progress("Publishing " + file.size() + " blocks");
    BlockPublisher.Offsets published =
        BlockPublisher.publish(file, endpoint, state.runId(), published(start[0], end));
    state.saveInput(start, new long[] {published.end()});
  }

  /** The producer is idempotent, so what a killed call left is the start of the file. */
  private long published(long start, long end) {
    if (start >= end) {
      return 0;
    }
    AtomicLong count = new AtomicLong();
    TopicPartition partition = new TopicPartition(endpoint.topic(Topic.BLOCKS), 0);
    try (KafkaConsumer<byte[], byte[]> consumer =
        endpoint.newConsumer(Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted"))) {
      TopicScan.forEach(
          consumer,
          partition,
          start,
          end,
          record -> {
            count.addAndGet(Topic.isOfRun(record, state.runId()) ? 1 : 0);
            return true;
          });
    }
    return count.get();
  }
}
