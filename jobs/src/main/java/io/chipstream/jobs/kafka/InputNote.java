package io.chipstream.jobs.kafka;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.SourceSettings;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What a run reads. Its records in the runs topic carry this in a header, since their schema is
 * fixed.
 *
 * @param startOffsets in each partition of the blocks topic; one that was added later starts at 0
 * @param endOffsets likewise, or {@link SourceSettings#ENDLESS}
 * @param streamOffsets the start and the end in the iq topic
 */
public record InputNote(
    InputOrder order,
    boolean controlled,
    long[] startOffsets,
    long[] endOffsets,
    long[] streamOffsets) {
  public static final String HEADER = "chipstream.input";

  private static final String VERSION = "1";

  /** Whether a partition of the blocks topic was added after the run's start. */
  public boolean isAdded(int partition) {
    return partition >= startOffsets.length;
  }

  public long startOffset(int partition) {
    return isAdded(partition) ? 0 : startOffsets[partition];
  }

  public long endOffset(int partition) {
    return isAdded(partition) ? SourceSettings.ENDLESS : endOffsets[partition];
  }

  public String text() {
    return String.join(
        " ",
        VERSION,
        order.name(),
        "" + controlled,
        text(startOffsets),
        text(endOffsets),
        text(streamOffsets));
  }

  private static String text(long[] offsets) {
    return LongStream.of(offsets).mapToObj(Long::toString).collect(Collectors.joining(","));
  }

  /** Empty if it is of another version. */
  static Optional<InputNote> parse(String text) {
    String[] parts = text.split(" ", -1);
    try {
      return parts.length == 6 && parts[0].equals(VERSION)
          ? Optional.of(
              new InputNote(
                  InputOrder.valueOf(parts[1]),
                  Boolean.parseBoolean(parts[2]),
                  offsets(parts[3]),
                  offsets(parts[4]),
                  offsets(parts[5])))
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static long[] offsets(String text) {
    return Stream.of(text.split(",", -1)).mapToLong(Long::parseLong).toArray();
  }
}
