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

  WordDecoder(TransportChannel channel) {
    this.channel = channel;
  }

  List<ReadBlock> decode(float[] coded, int blocks, long frame) {
    CodeBlocks cut = CodeBlocks.of(channel, blocks);
    byte[] joined = new byte[cut.count() * cut.bits()];
    for (int i = 0; i < cut.count(); i++) {
      float[] word = Arrays.copyOfRange(coded, i * cut.codedBits(), (i + 1) * cut.codedBits());
      System.arraycopy(decodeWord(word, cut), 0, joined, i * cut.bits(), cut.bits());
    }
    return split(joined, cut.fillers(), frame);
  }

  private byte[] decodeWord(float[] word, CodeBlocks cut) {
    return switch (channel.coding()) {
      case NONE -> TtiDecoder.hardBits(word);
      case CONVOLUTIONAL_HALF -> ViterbiDecoder.decode(ConvolutionalCode.HALF, word);
      case CONVOLUTIONAL_THIRD -> ViterbiDecoder.decode(ConvolutionalCode.THIRD, word);
      case TURBO -> turboDecoder(cut.bits()).decode(word, TURBO_ITERATIONS, settled(cut));
    };
  }

  /**
   * An iteration that changes no bit ends the decoding. A short word can stall and go on, so its
   * CRCs must hold too; a CRC alone, asked after every iteration, would pass more wrong blocks.
   */
  private Predicate<byte[]> settled(CodeBlocks cut) {
    byte[][] last = {new byte[0]};
    return bits -> {
      boolean same = Arrays.equals(bits, last[0]);
      last[0] = bits;
      return same
          && (cut.count() > 1
              || split(bits, cut.fillers(), 0).stream()
                  .allMatch(block -> Boolean.TRUE.equals(block.crcOk())));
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
