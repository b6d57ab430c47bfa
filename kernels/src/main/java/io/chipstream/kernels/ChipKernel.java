package io.chipstream.kernels;

/** The transmitter's hot loops: mapping, spreading, scrambling and adding codes. */
public interface ChipKernel {
  /** The kernel that {@link Kernels} chose. */
  static ChipKernel create() {
    return Kernels.<ChipKernel>choose(ScalarChipKernel::new, () -> new VectorChipKernel());
  }

  /**
   * Maps 16 streams of bits to {@code count} symbols each: symbol m of stream s goes to {@code
   * start + 16 m + s}. It is the sum of the stream's two axes, each negated if its bit is 1.
   *
   * @param words bits 32 w to 32 w + 31 of stream s at {@code 16 w + s}, the first on top
   * @param axes one part, real or imaginary, of each stream's first axis, and then of its second
   */
  void mapQpsk16(int[] words, float[] axes, float[] values, int start, int count);

  /**
   * Replaces each run of 16 values by its Walsh-Hadamard transform, in Sylvester's order.
   *
   * @param count a multiple of 16
   */
  void hadamard16(float[] re, float[] im, int start, int count);

  /** Multiplies value {@code start + i} by the complex {@code by[i]}, for i below {@code count}. */
  void multiply(float[] re, float[] im, int start, int count, float[] byRe, float[] byIm);

  /** Adds a complex gain times a run of values to another run. */
  void addTurned(
      float[] re,
      float[] im,
      int start,
      float gainRe,
      float gainIm,
      float[] toRe,
      float[] toIm,
      int at,
      int count);

  /** Adds {@code scale} times a run of {@code source} to a run of {@code target}. */
  void addScaled(
      float[] source, int sourceStart, float scale, float[] target, int targetStart, int count);
}
