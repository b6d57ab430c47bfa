package io.chipstream.kernels;

/** {@link ViterbiKernel} in plain Java. */
final class ScalarViterbiKernel implements ViterbiKernel {
  private final int[] branches = new int[1 << OUTPUTS];

  @Override
  public void advance(
      int[] levels,
      int first,
      int steps,
      int[] rowWords,
      int[] columnWords,
      int[] metrics,
      int at) {
    for (int step = 0; step < steps; step++) {
      for (int word = 0; word < branches.length; word++) {
        branches[word] = 0;
        for (int output = 0; output < OUTPUTS; output++) {
          branches[word] +=
              (1 - 2 * (word >> output & 1)) * levels[(first + step) * OUTPUTS + output];
        }
      }
      int bit = 1 << step;
      for (int pair = 0; pair < SIDE / 2; pair++) {
        int row = earlierRow(pair, bit);
        for (int column = 0; column < SIDE; column++) {
          int branch = branches[rowWords[step * SIDE + row] ^ columnWords[step * SIDE + column]];
          int place = at + row * SIDE + column;
          int earlier = metrics[place];
          int later = metrics[place + bit * SIDE] + bit;
          metrics[place] = Math.max(earlier + branch, later - branch);
          metrics[place + bit * SIDE] = Math.max(earlier - branch, later + branch);
        }
      }
    }
  }

  /** The pair's number, with a 0 put in at a bit. */
  static int earlierRow(int pair, int bit) {
    return pair + (pair & -bit);
  }
}
