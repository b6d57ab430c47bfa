package io.chipstream.scenario;

import io.chipstream.phy.air.Allocation;
import java.util.OptionalLong;

/**
 * The frames from {@code start} up to {@code end} whose number modulo 64 is a set bit of {@code
 * pattern}. Every repetition period divides 64, so allocations and their overlaps have this form.
 */
record FrameSet(long start, long end, long pattern) {
  static FrameSet of(Allocation allocation) {
    long pattern = 0;
    for (int frame = 0; frame < Long.SIZE; frame++) {
      if (Math.floorMod(frame - allocation.offset(), allocation.period()) < allocation.length()) {
        pattern |= 1L << frame;
      }
    }
    long start = allocation.startFrame();
    long end = start + Math.min(allocation.durationFrames(), Long.MAX_VALUE - start);
    return new FrameSet(start, end, pattern);
  }

  FrameSet and(FrameSet other) {
    return new FrameSet(
        Math.max(start, other.start), Math.min(end, other.end), pattern & other.pattern);
  }

  OptionalLong firstFrame() {
    long first = start + Long.numberOfTrailingZeros(Long.rotateRight(pattern, (int) (start & 63)));
    return pattern != 0 && first < end ? OptionalLong.of(first) : OptionalLong.empty();
  }
}
