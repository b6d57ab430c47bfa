package io.chipstream.formats.blocks;

import io.chipstream.schemas.BlockValue;
import io.chipstream.schemas.UndecodableException;
import org.jspecify.annotations.Nullable;

/**
 * One line, record or packet of a blocks file, as the value that goes on the blocks topic.
 *
 * @param frame meaningless unless it {@link #hasPlace}
 * @param line counted from 1
 * @param packet if a packet of a {@code payload} capture starts in it, what {@link BlockCapture}
 *     needs to know of that
 */
public record BlockLine(long frame, long line, byte[] value, @Nullable String packet) {
  static final long NO_PLACE = Long.MIN_VALUE;

  /** False for a bad line, and for a block that takes the next free TTI. */
  public boolean hasPlace() {
    return frame != NO_PLACE;
  }

  /** Its Kafka key. */
  public @Nullable String transmitter() {
    try {
      return BlockValue.parse(value).transmitter();
    } catch (UndecodableException e) {
      return null;
    }
  }
}
