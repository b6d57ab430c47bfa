package io.chipstream.kernels;

/** The cell search's hot loops. An instance holds scratch space, so one thread uses it. */
public interface SearchKernel {
  /** How many partial sums a correlation keeps. It is a whole number of vectors. */
  int RUN = 16;

  /** A new kernel of the kind that {@link Kernels} chose. */
  static SearchKernel create() {
    return Kernels.<SearchKernel>choose(ScalarSearchKernel::new, () -> new VectorSearchKernel());
  }

  /**
   * A sparse real filter: sets {@code target[targetStart + i]} to the sum over j of {@code taps[j]
   * * source[start + offsets[j] + i]}, for i below {@code count}. The runs must not overlap.
   */
  void filter(
      float[] source,
      int start,
      int[] offsets,
      float[] taps,
      float[] target,
      int targetStart,
      int count);

  /** Puts the sum of {@code count} products a conj(b) into {@code sum}, real part first. */
  void correlate(
      float[] aRe,
      float[] aIm,
      int aStart,
      float[] bRe,
      float[] bIm,
      int bStart,
      int count,
      float[] sum);

  /**
   * Joins partial correlations, and adds their weighted power to a run of {@code target}.
   *
   * @param re one row of {@code count} values for each part; 1, 2 or 4 parts are fastest
   * @param cos with {@code sin}, the phasor that multiplies each row; the first is taken as 1
   * @param weights one for each of the {@code count} values
   * @param count a multiple of {@link #RUN}
   */
  void addPower(
      float[] re,
      float[] im,
      float[] cos,
      float[] sin,
      float[] weights,
      float[] target,
      int targetStart,
      int count);
}
