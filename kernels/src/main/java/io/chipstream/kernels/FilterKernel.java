package io.chipstream.kernels;

/** Filters complex values with real taps. */
public interface FilterKernel {
  /** The kernel that {@link Kernels} chose. */
  static FilterKernel create() {
    return Kernels.<FilterKernel>choose(ScalarFilterKernel::new, () -> new VectorFilterKernel());
  }

  /**
   * Adds to output {@code outStart + i} each tap's weight times input {@code start + i} plus the
   * tap's offset, for i below {@code count}. What is read and what is written must not overlap.
   */
  void addFiltered(
      FilterTaps taps,
      float[] re,
      float[] im,
      int start,
      float[] outRe,
      float[] outIm,
      int outStart,
      int count);
}
