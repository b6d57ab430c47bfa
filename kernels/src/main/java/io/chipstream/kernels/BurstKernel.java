package io.chipstream.kernels;

/**
 * The loops over the few hundred complex chips of one burst, where the work around a loop counts as
 * much as the loop. Every implementation gives the same bits. An instance holds scratch space, so
 * one thread uses it.
 */
public interface BurstKernel {

  /** A new kernel of the kind that {@link Kernels} chose. */
  static BurstKernel create() {
    return Kernels.<BurstKernel>choose(ScalarBurstKernel::new, () -> new VectorBurstKernel());
  }

  /** {@link SearchKernel#filter} of both parts at once. */
  void filter(
      float[] re,
      float[] im,
      int start,
      int[] offsets,
      float[] taps,
      float[] toRe,
      float[] toIm,
      int at,
      int count);

  /** Adds the complex gain times {@code b[from + i]} to {@code a[start + i]}. */
  void addScaled(
      float[] aRe,
      float[] aIm,
      int start,
      float[] bRe,
      float[] bIm,
      int from,
      int count,
      float gainRe,
      float gainIm);

  /** Multiplies each value of a by the conjugate of b's. */
  void despread(float[] aRe, float[] aIm, float[] bRe, float[] bIm);

  /**
   * Puts the real part of a run's sum, its imaginary part and the run's energy into {@code out}.
   */
  void moments(float[] re, float[] im, int start, int count, double[] out);
}
