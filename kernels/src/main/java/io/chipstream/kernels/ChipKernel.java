package io.chipstream.kernels;

/** The transmitter's hot loops: spreading, scrambling and adding midambles. */
public interface ChipKernel {
  /** The kernel that {@link Kernels} chose. */
  static ChipKernel create() {
    return Kernels.<ChipKernel>choose(ScalarChipKernel::new, () -> new VectorChipKernel());
  }

  /**
   * Replaces each run of 16 values by its Walsh-Hadamard transform, in Sylvester's order.
   *
   * @param count a multiple of 16
   */
  void hadamard16(float[] values, int start, int count);

  /** Multiplies value {@code start + i} by the complex {@code by[i]}, for i below {@code count}. */
  void multiply(float[] re, float[] im, int start, int count, float[] byRe, float[] byIm);

  /** Adds {@code scale} times a run of {@code source} to a run of {@code target}. */
  void addScaled(
      float[] source, int sourceStart, float scale, float[] target, int targetStart, int count);
}
