package io.chipstream.kernels;

/**
 * Turns complex values by angles, and draws Gaussian noise as radii and angles. An angle is an int,
 * of which 2^32 make a turn, so that it wraps exactly.
 */
public interface PolarKernel {
  /** The kernel that {@link Kernels} chose. */
  static PolarKernel create() {
    return Kernels.<PolarKernel>choose(ScalarPolarKernel::new, () -> new VectorPolarKernel());
  }

  /**
   * Adds value i, turned by angle i, to the output's real and imaginary parts from their starts.
   */
  void addTurned(
      float[] re,
      float[] im,
      int[] angles,
      float[] outRe,
      int startRe,
      float[] outIm,
      int startIm,
      int count);

  /** Writes the value of radius i and angle i to {@code re} and {@code im} at {@code start + i}. */
  void toCartesian(float[] radii, int[] angles, float[] re, float[] im, int start, int count);

  /**
   * Draws circular Gaussian values by Box and Muller's method. Value i depends on the key and i
   * alone. A radius reaches 6.6 times the standard deviation of I or Q.
   *
   * @param rms the square root of the values' mean power
   */
  void drawGaussian(long key, float rms, float[] radii, int[] angles, int count);
}
