package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Takes a TTI's soft code words back to its blocks. One thread uses it. */
final class WordDecoder {
  private static final int TURBO_ITERATIONS = 8;

  /** A decoder has large buffers, and a channel may have many block lengths. */
  private static final int MOST_TURBO_DECODERS = 8;

  private final TransportChannel channel;
  private final Map<Integer, TurboDecoder> turboDecoders = new HashMap<>();

  private boolean stoppedEarly;

  WordDecoder(TransportChannel channel) {
    this.channel = channel;
  }

  List<ReadBlock> decode(float[] coded, int blocks, long frame) {
    stoppedEarly = false;
    List<ReadBlock> quick = decode(coded, blocks, frame, channel.crcBits() > 0);
    // A word can stall, and then go on to the right bits.
    return stoppedEarly && quick.stream().anyMatch(block -> Boolean.FALSE.equals(block.crcOk()))
        ? decode(coded, blocks, frame, false)
        : quick;
  }

  private List<ReadBlock> decode(float[] coded, int blocks, long frame, boolean mayStop) {
    CodeBlocks cut = CodeBlocks.of(channel, blocks);
    byte[] joined = new byte[cut.count() * cut.bits()];
    for (int i = 0; i < cut.count(); i++) {
      float[] word = Arrays.copyOfRange(coded, i * cut.codedBits(), (i + 1) * cut.codedBits());
      System.arraycopy(
          decodeWord(word, cut.bits(), mayStop), 0, joined, i * cut.bits(), cut.bits());
    }
    return split(joined, cut.fillers(), frame);
  }

  private byte[] decodeWord(float[] word, int bits, boolean mayStop) {
    return switch (channel.coding()) {
      case NONE -> TtiDecoder.hardBits(word);
      case CONVOLUTIONAL_HALF -> ViterbiDecoder.decode(ConvolutionalCode.HALF, word);
      case CONVOLUTIONAL_THIRD -> ViterbiDecoder.decode(ConvolutionalCode.THIRD, word);
      case TURBO ->
          turboDecoder(bits).decode(word, TURBO_ITERATIONS, mayStop ? unchanged() : any -> false);
    };
  }

  /**
   * Accepts an iteration that changes no bit. Asking the CRC after each would pass more wrong
   * blocks.
   */
  private Predicate<byte[]> unchanged() {
    byte[][] last = {new byte[0]};
    return bits -> {
      boolean same = Arrays.equals(bits, last[0]);
      last[0] = bits;
      stoppedEarly |= same;
      return same;
    };
  }

  private TurboDecoder turboDecoder(int bits) {
    if (turboDecoders.size() > MOST_TURBO_DECODERS) {
      turboDecoders.clear();
    }
    return turboDecoders.computeIfAbsent(bits, TurboDecoder::new);
  }

  private List<ReadBlock> split(byte[] joined, int fillers, long frame) {
    List<ReadBlock> blocks = new ArrayList<>();
    int size = channel.blockBits();
    for (int start = fillers; start < joined.length; start += size + channel.crcBits()) {
      byte[] bits = PackedBits.pack(Arrays.copyOfRange(joined, start, start + size));
      Boolean crcOk =
          channel.crcBits() == 0 ? null : Crc.holds(joined, start, size, channel.crcBits());
      blocks.add(
          new ReadBlock(channel.format(), frame, new TtiBlock(blocks.size(), bits), crcOk, 1));
    }
    return blocks;
  }
}
