package io.chipstream.kernels;

/**
 * Up to four steps of a 256-state trellis, in place. It works in integers, so every implementation
 * gives the same bits. An instance holds scratch space, so one thread uses it.
 *
 * <p>The metrics are 16 rows of 16 columns. Step s pairs the rows that differ in bit s of their
 * number, and never mixes columns. A metric's low four bits hold its survivor: bit s is set if step
 * s came from the later row of the pair, which also wins a tie.
 */
public interface ViterbiKernel {
  int STEPS = 4;
  int SIDE = 1 << STEPS;

  /** The most coded bits of a step. A code with fewer gives the others a level of 0. */
  int OUTPUTS = 3;

  /** A new kernel of the kind that {@link Kernels} chose. */
  static ViterbiKernel create() {
    return Kernels.<ViterbiKernel>choose(ScalarViterbiKernel::new, () -> new VectorViterbiKernel());
  }

  /**
   * Takes {@code steps} steps with the metrics from {@code at}. A pair's branch metric is the sum
   * of the step's levels, each negated if its bit is set in the row's word or in the column's, but
   * not both. Staying in a row adds it, and crossing over takes it off.
   *
   * @param levels {@link #OUTPUTS} for each step from {@code first} on, all multiples of {@link
   *     #SIDE}
   * @param rowWords {@link #SIDE} for each of the four steps; a pair takes that of its earlier row
   * @param columnWords the same for the columns
   */
  void advance(
      int[] levels, int first, int steps, int[] rowWords, int[] columnWords, int[] metrics, int at);
}
