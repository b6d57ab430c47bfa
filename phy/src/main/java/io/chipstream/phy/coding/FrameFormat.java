package io.chipstream.phy.coding;

import java.util.List;

/**
 * How the transport channels share a frame in one combination (TS 25.222, 4.2.7.1).
 *
 * @param codes how many codes are in use, counted by slot and then by number
 * @param bits N(i), what each channel brings
 * @param bounds where each channel starts among the multiplexed bits, and where the last ends
 */
record FrameFormat(int codes, int[] bits, int[] bounds) {

  /**
   * Uses the fewest codes that keep to the puncturing limit (recalled), or else all (our choice).
   *
   * @param capacity the data bits of the first 0, 1, 2 and so on of the codes
   */
  static FrameFormat of(CodedPayload payload, int[] capacity, int combination) {
    List<TransportChannel> channels = payload.transport();
    Combinations combinations = new Combinations(channels);
    int[] bits = new int[channels.size()];
    long[] load = new long[bits.length + 1];
    long leastAttribute = Long.MAX_VALUE;
    for (int i = 0; i < bits.length; i++) {
      TransportChannel channel = channels.get(i);
      int blocks = combinations.blocks(combination, i);
      bits[i] = CodeBlocks.of(channel, blocks).frameBits(channel.ttiFrames());
      load[i + 1] = load[i] + (long) channel.rateMatching() * bits[i];
      leastAttribute = Math.min(leastAttribute, channel.rateMatching());
    }
    long total = load[bits.length];
    int codes = 0;
    while (codes + 1 < capacity.length
        && leastAttribute * capacity[codes] < payload.puncturingLimit() * total) {
      codes++;
    }
    int[] bounds = new int[load.length];
    for (int i = 1; total > 0 && i < load.length; i++) {
      bounds[i] = (int) (capacity[codes] * load[i] / total);
    }
    return new FrameFormat(codes, bits, bounds);
  }

  /** A channel's bits after rate matching. */
  int matchedBits(int channel) {
    return bounds[channel + 1] - bounds[channel];
  }
}
