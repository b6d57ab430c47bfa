package io.chipstream.kernels;

/** The hot loops of a radio link: working out its paths' gains, and summing the paths. */
public interface LinkKernel {
  /** The kernel that {@link Kernels} chose. */
  static LinkKernel create() {
    return Kernels.<LinkKernel>choose(ScalarLinkKernel::new, () -> new VectorLinkKernel());
  }

  /** Adds the sum of the taps to {@code blocks} blocks of {@code re} and {@code im}. */
  void addTaps(FadingTaps taps, float[] re, float[] im, int start, int blocks);

  /**
   * Adds each of {@code values} to {@code out} from {@code start}, weighted, and zeroes it.
   *
   * @param values whole blocks
   * @param window a weight for each chip of a block
   */
  void moveWeighted(float[] values, float[] window, float[] out, int start);

  /**
   * Samples one piece of a complex uniform cubic B-spline into a row of a {@link FadingTaps}'s
   * gains: gain {@code start + j} becomes its value at {@code x + j dx}, times {@code scale + j
   * dScale}. It may spoil up to 15 gains past {@code count}.
   *
   * @param knots each knot's real part, then its imaginary part
   * @param knot the first of the piece's four knots; the piece runs from x = 0 to 1
   */
  void spline(
      float[] knots,
      int knot,
      float x,
      float dx,
      float scale,
      float dScale,
      float[] gains,
      int start,
      int count);
}
