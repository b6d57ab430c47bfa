package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a channel sends in a TTI for which no block came. */
@Offered
public enum Fill {
  NONE,
  /** x[0..8] = 1, then x[i] = x[i-9] ^ x[i-5], running on from TTI to TTI. */
  PN9,
  RANDOM;

  private static final int PN9_PERIOD = 511;

  /** The eight bits of PN9 from each of its positions. */
  private static final byte[] PN9_BYTES = pn9Bytes();

  /**
   * Makes the full TTI that starts at {@code frame}.
   *
   * @param transmitterKey the key of the seed and the transmitter's id
   */
  @Internal
  public List<TtiBlock> blocks(RandomKey transmitterKey, BlockFormat format, long frame) {
    if (this == NONE) {
      return List.of();
    }
    List<TtiBlock> blocks = new ArrayList<>();
    for (int index = 0; index < format.maxBlocks(); index++) {
      if (!format.takes(frame, index)) {
        continue;
      }
      byte[] bits = new byte[PackedBits.bytesFor(format.blockBits())];
      if (this == PN9) {
        long blocksBefore = frame / format.ttiFrames() % PN9_PERIOD * format.maxBlocks() + index;
        fillPn9(bits, (int) (blocksBefore * format.blockBits() % PN9_PERIOD));
      } else {
        fillRandom(bits, transmitterKey.with(format.id()).with(frame).with(index));
      }
      PackedBits.clearSpare(bits, format.blockBits());
      blocks.add(new TtiBlock(index, bits));
    }
    return blocks;
  }

  private static void fillPn9(byte[] bits, int firstPosition) {
    int position = firstPosition;
    for (int i = 0; i < bits.length; i++) {
      bits[i] = PN9_BYTES[position];
      position += position < PN9_PERIOD - Byte.SIZE ? Byte.SIZE : Byte.SIZE - PN9_PERIOD;
    }
  }

  private static void fillRandom(byte[] bits, RandomKey key) {
    ByteBuffer buffer = ByteBuffer.wrap(bits);
    int word = 0;
    while (buffer.remaining() >= Long.BYTES) {
      buffer.putLong(key.bitsAt(word++));
    }
    for (long last = key.bitsAt(word); buffer.hasRemaining(); last >>>= Byte.SIZE) {
      buffer.put((byte) last);
    }
  }

  private static byte[] pn9Bytes() {
    byte[] x = new byte[PN9_PERIOD + Byte.SIZE];
    for (int i = 0; i < x.length; i++) {
      x[i] = (byte) (i < 9 ? 1 : x[i - 9] ^ x[i - 5]);
    }
    byte[] bytes = new byte[PN9_PERIOD];
    for (int i = 0; i < PN9_PERIOD; i++) {
      bytes[i] = PackedBits.pack(Arrays.copyOfRange(x, i, i + Byte.SIZE))[0];
    }
    return bytes;
  }
}
