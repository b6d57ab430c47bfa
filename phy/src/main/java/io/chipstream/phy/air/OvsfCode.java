package io.chipstream.phy.air;

/** The channelisation code c(Q, k), with k from 1 to Q (TS 25.223, clause 6.2). */
public record OvsfCode(int spreadingFactor, int number) {
  public static final int MAX_SPREADING_FACTOR = 16;

  public OvsfCode {
    if (Integer.bitCount(spreadingFactor) != 1
        || spreadingFactor > MAX_SPREADING_FACTOR
        || number < 1
        || number > spreadingFactor) {
      throw new IllegalArgumentException("no OVSF code c(" + spreadingFactor + "," + number + ")");
    }
  }

  /** The row of the Q by Q Sylvester-Hadamard matrix that equals this code. */
  public int hadamardRow() {
    return Integer.reverse(firstDescendant() - 1) >>> 28;
  }

  /** Returns chip {@code n mod Q}: 1 or -1. */
  public int chip(int n) {
    return Sequences.hadamard(hadamardRow(), n);
  }

  /** The number of this code's first descendant at Q = 16. */
  public int firstDescendant() {
    return (number - 1) * width() + 1;
  }

  /** Whether one of the two codes is the other's ancestor, descendant or twin. */
  public boolean clashesWith(OvsfCode other) {
    return firstDescendant() < other.firstDescendant() + other.width()
        && other.firstDescendant() < firstDescendant() + width();
  }

  private int width() {
    return MAX_SPREADING_FACTOR / spreadingFactor;
  }

  @Override
  public String toString() {
    return "c(" + spreadingFactor + "," + number + ")";
  }
}
