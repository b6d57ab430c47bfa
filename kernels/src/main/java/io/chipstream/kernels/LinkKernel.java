package io.chipstream.kernels;

/** The hot loops of a radio link: working out its paths' gains, and summing the paths. */
public interface LinkKernel {
  /** The kernel that {@link Kernels} chose. */
  static LinkKernel create() {
    return Kernels.<LinkKernel>choose(ScalarLinkKernel::new, () -> new VectorLinkKernel());
  }

  /**
   * Adds the sum of the taps to {@code re} and {@code im} from {@code start}.
   *
   * @param blocks a bit for each block to be summed
   */
  void addTaps(FadingTaps taps, float[] re, float[] im, int start, long blocks);

  /**
   * Adds the sum of the even taps from {@code start}, and that of the odd taps from {@code
   * oddStart}. Each odd tap has the chips of the tap before it, which are read once for both.
   */
  void addPairs(FadingTaps taps, float[] re, float[] im, int start, int oddStart, long blocks);

  /**
   * Adds blocks of {@code values} to {@code out} from {@code start}, weighted, and zeroes them.
   *
   * @param window a weight for each chip of a block
   */
  void moveWeighted(float[] values, int from, float[] window, float[] out, int start, int blocks);

  /**
   * Works out what each knot of a uniform cubic B-spline weighs at {@code x + j dx}, for each j
   * below {@link FadingTaps#MAX_BLOCKS}. Knot k lies at {@code k - 1}.
   *
   * @param weights gets a run of that length for each of the {@code count} knots
   */
  void weighKnots(float x, float dx, int count, float[] weights);

  /**
   * Samples a complex spline into a row of a {@link FadingTaps}'s gains: gain j becomes the
   * weighted sum of {@code count} knots, times {@code scale + j dScale}.
   *
   * @param knots each knot's real part, then its imaginary part
   * @param weights from {@link #weighKnots}
   */
  void spline(
      float[] knots,
      int first,
      int count,
      float[] weights,
      float scale,
      float dScale,
      float[] gains,
      int row);
}
