package io.chipstream.phy.coding;

import java.util.List;

/**
 * Numbers the transport format combinations. The number is the TFCI's value: it counts each
 * channel's blocks in a mixed radix, the first channel lowest (our choice). 0 is silence.
 */
record Combinations(List<TransportChannel> channels) {
  /** How many there are, or {@link Integer#MAX_VALUE} if more. */
  int count() {
    return weight(channels.size());
  }

  /** How many blocks a channel has in a combination. */
  int blocks(int combination, int channel) {
    return combination / weight(channel) % (channels.get(channel).maxBlocks() + 1);
  }

  /** The same combination, but with {@code blocks} blocks on one channel. */
  int with(int combination, int channel, int blocks) {
    return combination + (blocks - blocks(combination, channel)) * weight(channel);
  }

  private int weight(int channel) {
    long product = 1;
    for (int i = 0; i < channel; i++) {
      product = Math.min(Integer.MAX_VALUE, product * (channels.get(i).maxBlocks() + 1L));
    }
    return (int) product;
  }
}
