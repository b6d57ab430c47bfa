package io.chipstream.phy.air;

/**
 * The K cyclic shifts that make a slot's midambles from one basic midamble (TS 25.221, 5.2.3).
 *
 * @param count K: at low rate 2, 4 .. 16; for types 1 and 3, 8 or 16; for type 2, 3 or 6
 */
public record MidambleShifts(BurstType type, int count) {
  /** Our choice for types 1 and 3: the tree of the 7.68 Mcps option. */
  private static final int[] LONG_DEFAULTS = {
    1, 9, 2, 10, 3, 11, 6, 14, 5, 13, 4, 12, 7, 15, 8, 16
  };

  /** How many chips into the periodic basic midamble m(k) starts. */
  public int shift(int k) {
    if (type == BurstType.LOW_RATE) {
      return (count - k) * window();
    }
    int whole = wholeShifts();
    int step = type.basicMidambleChips() / whole;
    if (k <= whole) {
      return (whole - k) * step;
    }
    return (k < 2 * whole ? 2 * whole - k - 1 : whole - 1) * step + step / 2;
  }

  /** The chips between neighbouring shifts: the longest channel that stays apart from the next. */
  public int window() {
    return type.basicMidambleChips() / count;
  }

  /** The midamble of a code whose channel names none. */
  public int defaultFor(OvsfCode code) {
    int leaf = code.firstDescendant() - 1;
    return switch (type) {
      case LOW_RATE, TYPE_2 -> leaf * count / 16 + 1;
      case TYPE_1, TYPE_3 -> LONG_DEFAULTS[count == 16 ? leaf : leaf & ~1];
    };
  }

  /** K', the shifts that are whole windows apart. */
  private int wholeShifts() {
    return type == BurstType.TYPE_2 ? 3 : 8;
  }
}
