package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.IntVector;

/** {@link ViterbiKernel} on the Vector API, with one column in each lane. */
final class VectorViterbiKernel implements ViterbiKernel {
  /** A step's branch metrics: a row of columns for each word of a row. */
  private final int[] branches = new int[SIDE << OUTPUTS];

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
      weighBranches(levels, (first + step) * OUTPUTS, columnWords, step * SIDE, branches);
      select(branches, rowWords, step, metrics, at);
    }
  }

  private static void weighBranches(
      int[] levels, int level, int[] words, int word, int[] branches) {
    for (int column = 0; column < SIDE; column += LANES) {
      IntVector bits = IntVector.fromArray(INTS, words, word + column);
      // A bit that is spread over its whole int, with the lowest set, is the sign that it stands
      // for.
      IntVector a = bits.lanewise(LSHL, 31).lanewise(ASHR, 31).or(1).mul(levels[level]);
      IntVector b = bits.lanewise(LSHL, 30).lanewise(ASHR, 31).or(1).mul(levels[level + 1]);
      IntVector c = bits.lanewise(LSHL, 29).lanewise(ASHR, 31).or(1).mul(levels[level + 2]);
      IntVector sum = a.add(b);
      IntVector difference = a.sub(b);
      IntVector minusC = IntVector.zero(INTS).sub(c);
      c.add(sum).intoArray(branches, column);
      c.sub(difference).intoArray(branches, column + SIDE);
      c.add(difference).intoArray(branches, column + 2 * SIDE);
      c.sub(sum).intoArray(branches, column + 3 * SIDE);
      minusC.add(sum).intoArray(branches, column + 4 * SIDE);
      minusC.sub(difference).intoArray(branches, column + 5 * SIDE);
      minusC.add(difference).intoArray(branches, column + 6 * SIDE);
      minusC.sub(sum).intoArray(branches, column + 7 * SIDE);
    }
  }

  private static void select(int[] branches, int[] rowWords, int step, int[] metrics, int at) {
    int bit = 1 << step;
    IntVector mark = IntVector.broadcast(INTS, bit);
    for (int pair = 0; pair < SIDE / 2; pair++) {
      int row = ScalarViterbiKernel.earlierRow(pair, bit);
      int branchRow = rowWords[step * SIDE + row] * SIDE;
      int earlierRow = at + row * SIDE;
      int laterRow = earlierRow + bit * SIDE;
      for (int column = 0; column < SIDE; column += LANES) {
        IntVector branch = IntVector.fromArray(INTS, branches, branchRow + column);
        IntVector earlier = IntVector.fromArray(INTS, metrics, earlierRow + column);
        IntVector later = IntVector.fromArray(INTS, metrics, laterRow + column).add(mark);
        earlier.add(branch).max(later.sub(branch)).intoArray(metrics, earlierRow + column);
        earlier.sub(branch).max(later.add(branch)).intoArray(metrics, laterRow + column);
      }
    }
  }
}
