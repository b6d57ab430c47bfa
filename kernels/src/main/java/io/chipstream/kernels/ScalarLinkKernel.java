package io.chipstream.kernels;

import static io.chipstream.kernels.FadingTaps.BLOCK;

/** {@link LinkKernel} in plain Java. */
final class ScalarLinkKernel implements LinkKernel {
  @Override
  public void addTaps(FadingTaps taps, float[] re, float[] im, int start, int blocks) {
    float[] sumRe = new float[BLOCK];
    float[] sumIm = new float[BLOCK];
    for (int block = 0; block < blocks; block++) {
      int at = start + block * BLOCK;
      System.arraycopy(re, at, sumRe, 0, BLOCK);
      System.arraycopy(im, at, sumIm, 0, BLOCK);
      for (int tap = 0; tap < taps.count; tap++) {
        addBlock(taps, tap, block, sumRe, sumIm);
      }
      System.arraycopy(sumRe, 0, re, at, BLOCK);
      System.arraycopy(sumIm, 0, im, at, BLOCK);
    }
  }

  private static void addBlock(FadingTaps taps, int tap, int block, float[] sumRe, float[] sumIm) {
    float[] source = taps.sources[tap];
    int atRe = taps.starts[tap] + block * BLOCK;
    int atIm = atRe + FadingTaps.PLANE;
    float gainRe = taps.gains[tap * FadingTaps.ROW + block];
    float gainIm = taps.gains[tap * FadingTaps.ROW + block + FadingTaps.IMAGINARY];
    for (int i = 0; i < BLOCK; i++) {
      sumRe[i] += source[atRe + i] * gainRe - source[atIm + i] * gainIm;
      sumIm[i] += source[atRe + i] * gainIm + source[atIm + i] * gainRe;
    }
  }

  @Override
  public void moveWeighted(float[] values, float[] window, float[] out, int start) {
    for (int i = 0; i < values.length; i++) {
      out[start + i] += values[i] * window[i % BLOCK];
      values[i] = 0;
    }
  }

  @Override
  public void spline(
      float[] knots,
      int knot,
      float x,
      float dx,
      float scale,
      float dScale,
      float[] gains,
      int start,
      int count) {
    Cubic re = Cubic.ofKnots(knots, 2 * knot);
    Cubic im = Cubic.ofKnots(knots, 2 * knot + 1);
    for (int j = 0; j < count; j++) {
      gains[start + j] = re.at(x + j * dx) * (scale + j * dScale);
      gains[start + j + FadingTaps.IMAGINARY] = im.at(x + j * dx) * (scale + j * dScale);
    }
  }
}
