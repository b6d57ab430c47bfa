package io.chipstream.phy.air;

import io.chipstream.phy.ComplexBuffer;

/** The constructions that the standard's codes share. Binary chips are bytes, 1 or -1. */
public final class Sequences {
  private static final int[] COSINE = {1, 0, -1, 0};

  private Sequences() {}

  /** The real part of j to the power {@code quarterTurns}. */
  public static int cos(int quarterTurns) {
    return COSINE[quarterTurns & 3];
  }

  /** The imaginary part of j to the power {@code quarterTurns}. */
  public static int sin(int quarterTurns) {
    return COSINE[(quarterTurns - 1) & 3];
  }

  /** An entry of the Sylvester-Hadamard matrix. */
  public static int hadamard(int row, int column) {
    return 1 - 2 * (Integer.bitCount(row & column) & 1);
  }

  /** Repeats {@code code} over {@code length} chips, with chip i turned by j^(i+1). */
  public static ComplexBuffer turned(byte[] code, int length) {
    ComplexBuffer chips = new ComplexBuffer(length);
    for (int i = 0; i < length; i++) {
      int chip = code[i % code.length];
      chips.re()[i] = (float) (chip * cos(i + 1));
      chips.im()[i] = (float) (chip * sin(i + 1));
    }
    return chips;
  }

  /** Reads chips written as {@code +} and {@code -}. */
  static byte[] ofSigns(String signs) {
    byte[] chips = new byte[signs.length()];
    for (int i = 0; i < chips.length; i++) {
      chips[i] = (byte) (signs.charAt(i) == '+' ? 1 : -1);
    }
    return chips;
  }

  /** One copy of {@code inner} for each chip of {@code outer}, with that chip's sign. */
  static byte[] nested(byte[] outer, byte[] inner) {
    byte[] chips = new byte[outer.length * inner.length];
    for (int i = 0; i < chips.length; i++) {
      chips[i] = (byte) (outer[i / inner.length] * inner[i % inner.length]);
    }
    return chips;
  }

  /** Multiplies {@code code} by a row of the Sylvester-Hadamard matrix, chip by chip. */
  static byte[] timesHadamard(byte[] code, int row) {
    byte[] chips = new byte[code.length];
    for (int i = 0; i < chips.length; i++) {
      chips[i] = (byte) (code[i] * hadamard(row, i));
    }
    return chips;
  }
}
