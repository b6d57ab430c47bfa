package io.chipstream.phy.coding;

import java.util.Arrays;

/** The sequence that is added to a frame's multiplexed bits (TS 25.222, 4.2.9). */
final class BitScrambler {
  private static final int DEGREE = 16;

  private BitScrambler() {}

  static byte[] sequence(int bits) {
    byte[] p = new byte[DEGREE + Math.max(1, bits)];
    p[DEGREE] = 1;
    for (int k = DEGREE + 1; k < p.length; k++) {
      p[k] = (byte) (p[k - 11] ^ p[k - 13] ^ p[k - 14] ^ p[k - 16]);
    }
    return Arrays.copyOfRange(p, DEGREE, DEGREE + bits);
  }
}
