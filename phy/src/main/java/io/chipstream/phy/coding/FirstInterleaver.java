package io.chipstream.phy.coding;

/** Deals a TTI's coded bits to its frames (TS 25.222, 4.2.5 and 4.2.6). */
final class FirstInterleaver {
  private FirstInterleaver() {}

  /** P1: bit k of the TTI's frame {@code place} is coded bit {@code k ttiFrames + column}. */
  static int column(int ttiFrames, int place) {
    return ttiFrames == 1
        ? 0
        : Integer.reverse(place) >>> Integer.numberOfLeadingZeros(ttiFrames - 1);
  }
}
