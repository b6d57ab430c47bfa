package io.chipstream.testbed.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.formats.blocks.BlockCapture;
import io.chipstream.jobs.kafka.InputNote;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.kafka.TopicScan;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;

/** Finds the packets that {@code payload} captures gave a run, in the blocks topic. */
public final class PacketsOnTopic {
  private PacketsOnTopic() {}

  public static void tell(RunLog log, BlockCapture capture) {
    if (log.input().isEmpty()) {
      return;
    }
    InputNote note = log.input().get();
    String runId = log.started().orElseThrow().getRunId();
    long[] starts = log.admin().startOffsets(Topic.BLOCKS);
    try (KafkaConsumer<byte[], byte[]> consumer = log.endpoint().newBlocksConsumer(note.order())) {
      for (int number = 0; number < starts.length; number++) {
        TopicScan.forEach(
            consumer,
            new TopicPartition(log.endpoint().topic(Topic.BLOCKS), number),
            Math.max(starts[number], note.startOffset(number)),
            note.endOffset(number),
            record -> {
              Header packet = record.headers().lastHeader(Topic.PACKET_HEADER);
              if (packet != null
                  && packet.value() != null
                  && record.value() != null
                  && (note.order() != InputOrder.SORTED || Topic.isOfRun(record, runId))) {
                capture.expect(record.value(), new String(packet.value(), UTF_8));
              }
              return true;
            });
      }
    }
  }
}
