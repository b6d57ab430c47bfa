package io.chipstream.kernels;

/** The polynomial c0 + c1 x + c2 x^2 + c3 x^3. */
record Cubic(float c0, float c1, float c2, float c3) {
  /**
   * The piece of a uniform cubic B-spline whose four knots are every other value from the first.
   */
  static Cubic ofKnots(float[] knots, int first) {
    float a = knots[first];
    float b = knots[first + 2];
    float c = knots[first + 4];
    float d = knots[first + 6];
    return new Cubic(
        (a + 4 * b + c) * (1f / 6),
        (c - a) * 0.5f,
        (a + c) * 0.5f - b,
        (d - a) * (1f / 6) + (b - c) * 0.5f);
  }

  float at(float x) {
    return ((c3 * x + c2) * x + c1) * x + c0;
  }
}
