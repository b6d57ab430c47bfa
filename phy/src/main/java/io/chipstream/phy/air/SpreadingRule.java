package io.chipstream.phy.air;

/**
 * How two bits become chips (TS 25.223, clauses 5 and 6).
 *
 * <p>Both rules are written in one form, so that they share the fast path. Chip n of a data field
 * is {@code symbol(bits) * j^quarterTurns(code, n div Q) * c[n mod Q] * j^(n+1) * v[n mod 16]}.
 */
public enum SpreadingRule {
  /** The published rule: symbols on the axes, and a multiplier w(Q, k) for each code (recalled). */
  PUBLISHED {
    @Override
    public float symbolRe(int bits) {
      return (float) Sequences.cos(AXIS_TURNS[bits]);
    }

    @Override
    public float symbolIm(int bits) {
      return (float) Sequences.sin(AXIS_TURNS[bits]);
    }

    @Override
    public int quarterTurns(OvsfCode code, int symbol) {
      return MULTIPLIER_TURNS[code.spreadingFactor() + code.number() - 2];
    }
  },

  /** The 1999 drafts' rule: symbols on the diagonals, and a turn that restarts with each symbol. */
  DRAFT {
    @Override
    public float symbolRe(int bits) {
      return (bits & 2) != 0 ? HALF_ROOT_2 : -HALF_ROOT_2;
    }

    @Override
    public float symbolIm(int bits) {
      return (bits & 1) != 0 ? HALF_ROOT_2 : -HALF_ROOT_2;
    }

    @Override
    public int quarterTurns(OvsfCode code, int symbol) {
      // j^(n mod Q + 1) is j^(n+1) turned back by the chips of the symbols before.
      return -code.spreadingFactor() * symbol & 3;
    }
  };

  private static final float HALF_ROOT_2 = (float) Math.sqrt(0.5);
  private static final int[] AXIS_TURNS = {1, 0, 2, 3};

  /** The powers of j that are w(1,1), w(2,1), w(2,2), w(4,1) and so on. */
  private static final int[] MULTIPLIER_TURNS = {
    0, 0, 1, 3, 0, 1, 2, 0, 1, 1, 2, 3, 2, 3, 0, 2, 3, 0, 0, 1, 2, 2, 0, 3, 1, 0, 1, 3, 3, 1, 2
  };

  /** The real part of the symbol for {@code bits}: 0 to 3, with the first bit on top. */
  public abstract float symbolRe(int bits);

  /** The imaginary part of the symbol for {@code bits}. */
  public abstract float symbolIm(int bits);

  /** The turn, 0 to 3, of symbol number {@code symbol} of a field. It repeats every 4 symbols. */
  public abstract int quarterTurns(OvsfCode code, int symbol);

  /**
   * A QPSK symbol is the sum of two perpendicular halves. This is that of bit 0 or 1, when it is 0.
   */
  public float axisRe(int bit) {
    return (symbolRe(0) - symbolRe(2 >> bit)) / 2;
  }

  public float axisIm(int bit) {
    return (symbolIm(0) - symbolIm(2 >> bit)) / 2;
  }
}
