package io.chipstream.operators.source;

import io.chipstream.schemas.avro.RejectedBlock;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A record of the blocks topic.
 *
 * @param line its line in the blocks file, if it came from one
 */
public record InputRecord(int partition, long offset, @Nullable Long line, byte[] value) {
  /** What is left of Kafka's default limit for the original in a {@code RejectedBlock}. */
  private static final int MOST_ORIGINAL_BYTES = 900_000;

  RejectedBlock rejected(String runId, Verdict.Invalid why) {
    ByteBuffer original = ByteBuffer.wrap(value, 0, Math.min(value.length, MOST_ORIGINAL_BYTES));
    return new RejectedBlock(
        runId, why.reason().key(), why.message(), partition, offset, line, original);
  }

  /** Where it came from, for a message. */
  String place() {
    return line != null ? "line " + line : "partition " + partition + ", offset " + offset;
  }

  InputRecord withoutValue() {
    return new InputRecord(partition, offset, line, new byte[0]);
  }
}
