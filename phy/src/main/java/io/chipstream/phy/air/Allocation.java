package io.chipstream.phy.air;

/**
 * The frames in which a channel exists: from {@code startFrame} for {@code durationFrames}, and of
 * those the {@code length} frames from {@code offset} in each {@code period}. Periods count from
 * frame 0.
 */
public record Allocation(long startFrame, long durationFrames, int period, int offset, int length) {
  public static final Allocation ALWAYS = new Allocation(0, Long.MAX_VALUE, 1, 0, 1);

  public boolean includes(long frame) {
    return frame >= startFrame
        && frame - startFrame < durationFrames
        && Math.floorMod(frame - offset, period) < length;
  }

  /** How many it has of the frames from {@code first} up to {@code end}, to within one period. */
  public double framesIn(long first, long end) {
    long from = Math.max(first, startFrame);
    return Math.max(0, Math.min(end - from, durationFrames - (from - startFrame)))
        * (double) length
        / period;
  }
}
