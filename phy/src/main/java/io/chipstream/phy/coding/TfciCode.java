package io.chipstream.phy.coding;

/** The code words of the TFCI (TS 25.222, 4.3.1). Those of 4, 8 and 16 bits are recalled. */
final class TfciCode {
  /** M[i][n] of the (32, 10) Reed-Muller code, with n = 0 on the left. */
  private static final int[] BASIS_32 = {
    0b1000010000, 0b0100011000, 0b1100010001, 0b0010011011, 0b1010010001, 0b0110010010,
    0b1110010100, 0b0001010110, 0b1001011110, 0b0101011011, 0b1101010011, 0b0011010110,
    0b1011010101, 0b0111011001, 0b1111011111, 0b1000111100, 0b0100111101, 0b1100111010,
    0b0010110111, 0b1010110101, 0b0110110011, 0b1110110111, 0b0001110100, 0b1001111101,
    0b0101111010, 0b1101111001, 0b0011110010, 0b1011111100, 0b0111111110, 0b1111111111,
    0b0000010000, 0b0000111000
  };

  private TfciCode() {}

  /** How many values a word of {@code wordBits} bits can tell apart. */
  static int values(int wordBits) {
    return switch (wordBits) {
      case 4 -> 2;
      case 8 -> 4;
      case 16 -> 32;
      case 32 -> 1024;
      default -> throw new IllegalArgumentException("no TFCI word has " + wordBits + " bits");
    };
  }

  /** Returns bit {@code i} of the word for {@code value}. */
  static int bit(int wordBits, int value, int i) {
    int row =
        switch (wordBits) {
          case 4 -> 1;
          case 8 -> 1 << (i % 2);
          case 16 -> (i + 1) % 16 | 16;
          default -> Integer.reverse(BASIS_32[i]) >>> 22;
        };
    return Integer.bitCount(value & row) & 1;
  }
}
