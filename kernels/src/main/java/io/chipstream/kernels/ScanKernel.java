package io.chipstream.kernels;

/**
 * The loops that slide binary codes along chips. Every implementation gives the same bits.
 *
 * <p>A chip is packed into one int, as 65,536 times its real part plus its imaginary part, so one
 * addition serves both. Only the parts of a final sum must fit into 16 bits; they come out of it
 * 65,536 times too large. Every count is a multiple of {@link #BLOCK}.
 */
public interface ScanKernel {
  /** The chips that share a gain. It is a whole number of vectors. */
  int BLOCK = 16;

  /** The patterns of signs that four chips can have. */
  int QUAD_PATTERNS = 16;

  /** The kernel that {@link Kernels} chose. */
  static ScanKernel create() {
    return Kernels.<ScanKernel>choose(ScalarScanKernel::new, () -> new VectorScanKernel());
  }

  /**
   * Scales each block of chips by its gain, and writes the chips' powers and their packed values.
   */
  void pack(float[] re, float[] im, float[] gains, float[] powers, int[] packed, int count);

  /**
   * Sets {@code quads[pattern * count + i]} to the sum of the four chips from i, with chip {@code i
   * + j} negated if the pattern has bit j.
   */
  void sumQuads(int[] packed, int[] quads, int count);

  /** Sets {@code sums[at + i]} to the sum over the offsets of {@code values[offset + i]}. */
  void sumRuns(int[] values, int[] offsets, int[] sums, int at, int count);

  /** The sum of {@code count} values from {@code start}, each times its sign. */
  int sumSigned(int[] values, int[] signs, int start, int count);

  /**
   * Adds to rows of {@code target} the weighted products from which the power of the pieces' sum
   * follows at any frequency. Row 0 takes the pieces' own powers. Rows 2d - 1 and 2d take the real
   * and imaginary parts of each piece times the conjugate of the one d before.
   *
   * @param packed a row of {@code count} sums for each piece
   * @param stride from one row of the target to the next
   */
  void addProducts(
      int[] packed, int pieces, float[] weights, float[] target, int at, int stride, int count);

  /** The first index from {@code from} whose value exceeds the threshold, or else {@code to}. */
  int firstAbove(float[] values, int from, int to, float threshold);
}
