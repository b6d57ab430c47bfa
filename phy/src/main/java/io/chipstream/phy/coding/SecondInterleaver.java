package io.chipstream.phy.coding;

/** The block interleaver of 30 columns over a frame or a slot (TS 25.222, 4.2.11). */
final class SecondInterleaver {
  private static final int[] COLUMNS = {
    0, 20, 10, 5, 15, 25, 3, 13, 23, 8, 18, 28, 1, 11, 21, 6, 16, 26, 4, 14, 24, 19, 9, 29, 12, 2,
    7, 22, 27, 17
  };

  private SecondInterleaver() {}

  /** Fills a run of {@code sources}: for each output bit, the input bit of that run that it is. */
  static void fill(int[] sources, int start, int count) {
    int next = start;
    for (int column : COLUMNS) {
      for (int bit = column; bit < count; bit += COLUMNS.length) {
        sources[next++] = start + bit;
      }
    }
  }
}
