package io.chipstream.phy.coding;

/** Turns one channel's blocks into the bits of its bursts. */
@FunctionalInterface
public interface ChannelEncoder {
  /**
   * Returns a frame's bits. It reads {@code feed} only for TTIs that start at {@code frame}, so the
   * caller starts at the first frame of the longest TTI and takes its frames in order.
   */
  ChannelBits encode(long frame, BlockFeed feed);
}
