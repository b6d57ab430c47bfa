package io.chipstream.phy.air;

import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;

/**
 * How bits become symbols (TS 25.223, clauses 5 and 5A). A symbol is given by two levels, along the
 * axes on which QPSK's first and second bit lie. Each level has a mean square of 1.
 */
@Offered
public enum Modulation {
  QPSK("qpsk", 2),
  /** 5A.2.2. */
  PSK8("8psk", 3),
  /** FDD's map, turned as TDD's QPSK is (recalled). */
  QAM16("16qam", 4);

  /** For each three bits, the symbol's angle in eighths of pi. The first axis lies at 2. */
  private static final int[] EIGHTHS = {11, 9, 5, 7, 13, 15, 3, 1};

  private final String key;
  private final int bits;

  Modulation(String key, int bits) {
    this.key = key;
    this.bits = bits;
  }

  /** Its name in a scenario. */
  public String key() {
    return key;
  }

  /** The bits in a symbol. */
  public int bits() {
    return bits;
  }

  /**
   * At {@code 2 pattern} and the next, the levels of the bits {@code pattern}, the first on top.
   */
  @Internal
  public float[] levels() {
    float[] levels = new float[2 << bits];
    for (int i = 0; i < levels.length; i++) {
      int pattern = i / 2;
      int axis = i % 2;
      levels[i] =
          (float)
              switch (this) {
                case QPSK -> 1 - 2 * (pattern >> (1 - axis) & 1);
                case PSK8 ->
                    Math.sqrt(2) * StrictMath.cos((EIGHTHS[pattern] - 2 - 4 * axis) * Math.PI / 8);
                case QAM16 ->
                    (1 - 2 * (pattern >> (3 - axis) & 1))
                        * (1 + 2 * (pattern >> (1 - axis) & 1))
                        / Math.sqrt(5);
              };
    }
    return levels;
  }
}
