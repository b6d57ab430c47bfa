package io.chipstream.phy;

import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;

/** Bits packed eight to a byte with the first at the top, as in a {@code TransportBlock}. */
@Offered
public final class PackedBits {
  private PackedBits() {}

  /** The number of bytes that hold {@code bits} bits. */
  public static int bytesFor(int bits) {
    return (bits + 7) >>> 3;
  }

  /** Returns bit {@code index}, 0 or 1. */
  public static int get(byte[] packed, int index) {
    return packed[index >>> 3] >>> (7 - (index & 7)) & 1;
  }

  /** Sets bit {@code index} to 1. */
  public static void set(byte[] packed, int index) {
    packed[index >>> 3] |= (byte) (0x80 >>> (index & 7));
  }

  /** Zeroes the spare bits that follow the first {@code bits} in their last byte. */
  @Internal
  public static void clearSpare(byte[] packed, int bits) {
    if ((bits & 7) != 0) {
      packed[bits >>> 3] &= (byte) (0xFF00 >>> (bits & 7));
    }
  }

  /** Packs an array that has one bit, 0 or 1, in each byte. */
  public static byte[] pack(byte[] bits) {
    byte[] packed = new byte[bytesFor(bits.length)];
    for (int i = 0; i < bits.length; i++) {
      packed[i >>> 3] |= (byte) (bits[i] << (7 - (i & 7)));
    }
    return packed;
  }

  /** Returns the first {@code count} bits, one in each byte. */
  public static byte[] unpack(byte[] packed, int count) {
    byte[] bits = new byte[count];
    for (int i = 0; i < count; i++) {
      bits[i] = (byte) get(packed, i);
    }
    return bits;
  }

  /** Up to 8 bits from any one on, as a number with the first on top. */
  public static int get(byte[] packed, int first, int count) {
    int end = first + count - 1;
    int two = (packed[first >>> 3] & 0xFF) << 8 | (packed[end >>> 3] & 0xFF);
    return (two >>> (16 - count - (first & 7))) & ((1 << count) - 1);
  }
}
