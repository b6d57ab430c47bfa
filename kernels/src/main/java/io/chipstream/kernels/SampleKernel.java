package io.chipstream.kernels;

/** Turns samples into bytes. */
public interface SampleKernel {
  /** The kernel that {@link Kernels} chose. */
  static SampleKernel create() {
    return Kernels.<SampleKernel>choose(ScalarSampleKernel::new, () -> new VectorSampleKernel());
  }

  /**
   * Scales samples, rounds them (ties to even), saturates them to 16 bits and writes them
   * little-endian, I then Q.
   *
   * @return how many samples saturated in I, Q or both
   */
  int packShorts(
      float[] re, float[] im, int start, int count, float scale, byte[] bytes, int offset);
}
