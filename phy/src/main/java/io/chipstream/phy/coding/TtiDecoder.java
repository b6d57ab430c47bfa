package io.chipstream.phy.coding;

import io.chipstream.phy.coding.Multiplex.Route;
import java.util.List;

/** Takes one transport channel's soft bits out of a TTI's frames, and back to blocks. */
final class TtiDecoder {
  private final int index;
  private final TransportChannel channel;
  private final Combinations combinations;
  private final Multiplex multiplex;
  private final WordDecoder words;

  TtiDecoder(int index, Combinations combinations, Multiplex multiplex) {
    this.index = index;
    this.channel = combinations.channels().get(index);
    this.combinations = combinations;
    this.multiplex = multiplex;
    this.words = new WordDecoder(channel);
  }

  /** Decodes a TTI whose frames had the given combinations, which agree on this channel. */
  List<ReadBlock> decode(List<HeardFrame> frames, int[] sent) {
    int blocks = combinations.blocks(sent[0], index);
    if (blocks == 0) {
      return List.of();
    }
    CodeBlocks cut = CodeBlocks.of(channel, blocks);
    float[] coded = new float[cut.frameBits(channel.ttiFrames()) * channel.ttiFrames()];
    for (int n = 0; n < sent.length; n++) {
      SoftFrame soft = frames.get(n).soft();
      if (soft != null) {
        gather(soft.bits(), multiplex.route(sent[n], index, n), coded);
      }
    }
    return words.decode(coded, blocks, frames.get(0).number());
  }

  static byte[] hardBits(float[] soft) {
    byte[] bits = new byte[soft.length];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) (soft[i] > 0 ? 0 : 1);
    }
    return bits;
  }

  /** Repeated bits add up, and punctured ones stay at zero. */
  private static void gather(float[] soft, Route route, float[] coded) {
    for (int k = 0; k < route.sources().length; k++) {
      coded[route.sources()[k]] += soft[route.places()[k]] * (1 - 2 * route.scrambling()[k]);
    }
  }
}
