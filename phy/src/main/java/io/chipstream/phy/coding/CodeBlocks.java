package io.chipstream.phy.coding;

import io.chipstream.phy.coding.TransportChannel.Coding;

/**
 * How a TTI's joined blocks are cut for the channel code (TS 25.222, 4.2.2).
 *
 * @param count C
 * @param bits K, the bits of each
 * @param fillers the zeros at the start of the first
 */
record CodeBlocks(Coding coding, int count, int bits, int fillers) {
  private static final int LONGEST_CONVOLUTIONAL = 504;

  /** The code blocks of a TTI that has {@code blocks} transport blocks. */
  static CodeBlocks of(TransportChannel channel, int blocks) {
    int joined = blocks * (channel.blockBits() + channel.crcBits());
    Coding coding = channel.coding();
    if (joined == 0) {
      return new CodeBlocks(coding, 0, 0, 0);
    }
    int longest =
        switch (coding) {
          case NONE -> joined;
          case CONVOLUTIONAL_HALF, CONVOLUTIONAL_THIRD -> LONGEST_CONVOLUTIONAL;
          case TURBO -> TurboCode.LONGEST_BLOCK;
        };
    int count = (joined + longest - 1) / longest;
    int shortest = coding == Coding.TURBO ? TurboCode.SHORTEST_BLOCK : 1;
    int bits = Math.max(shortest, (joined + count - 1) / count);
    return new CodeBlocks(coding, count, bits, count * bits - joined);
  }

  /** The bits of one code block after coding. */
  int codedBits() {
    return switch (coding) {
      case NONE -> bits;
      case CONVOLUTIONAL_HALF -> ConvolutionalCode.HALF.codedBits(bits);
      case CONVOLUTIONAL_THIRD -> ConvolutionalCode.THIRD.codedBits(bits);
      case TURBO -> TurboCode.codedBits(bits);
    };
  }

  /** N, the bits in each of the TTI's frames once their sizes are equalised (4.2.4). */
  int frameBits(int ttiFrames) {
    return (count * codedBits() + ttiFrames - 1) / ttiFrames;
  }
}
