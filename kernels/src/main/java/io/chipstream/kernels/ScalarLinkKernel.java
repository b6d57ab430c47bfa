package io.chipstream.kernels;

import static io.chipstream.kernels.FadingTaps.BLOCK;
import static io.chipstream.kernels.FadingTaps.MAX_BLOCKS;

/** {@link LinkKernel} in plain Java. */
final class ScalarLinkKernel implements LinkKernel {
  @Override
  public void addTaps(FadingTaps taps, float[] re, float[] im, int start, long blocks) {
    addEvery(1, 0, taps, re, im, start, blocks);
  }

  @Override
  public void addPairs(
      FadingTaps taps, float[] re, float[] im, int start, int oddStart, long blocks) {
    addEvery(2, 0, taps, re, im, start, blocks);
    addEvery(2, 1, taps, re, im, oddStart, blocks);
  }

  private static void addEvery(
      int stride, int firstTap, FadingTaps taps, float[] re, float[] im, int start, long blocks) {
    float[] sumRe = new float[BLOCK];
    float[] sumIm = new float[BLOCK];
    for (long left = blocks; left != 0; left &= left - 1) {
      int block = Long.numberOfTrailingZeros(left);
      int at = start + block * BLOCK;
      System.arraycopy(re, at, sumRe, 0, BLOCK);
      System.arraycopy(im, at, sumIm, 0, BLOCK);
      for (int tap = firstTap; tap < taps.count; tap += stride) {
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
  public void moveWeighted(
      float[] values, int from, float[] window, float[] out, int start, int blocks) {
    for (int i = 0; i < blocks * BLOCK; i++) {
      out[start + i] += values[from + i] * window[i % BLOCK];
      values[from + i] = 0;
    }
  }

  @Override
  public void weighKnots(float x, float dx, int count, float[] weights) {
    for (int knot = 0; knot < count; knot++) {
      for (int j = 0; j < MAX_BLOCKS; j++) {
        float distance = Math.abs(x + j * dx - (knot - 1));
        float outer = Math.max(0, 2 - distance);
        float inner = Math.max(0, 1 - distance);
        weights[knot * MAX_BLOCKS + j] = (outer * outer * outer - 4 * inner * inner * inner) / 6;
      }
    }
  }

  @Override
  public void spline(
      float[] knots,
      int first,
      int count,
      float[] weights,
      float scale,
      float dScale,
      float[] gains,
      int row) {
    for (int j = 0; j < MAX_BLOCKS; j++) {
      float re = 0;
      float im = 0;
      for (int knot = 0; knot < count; knot++) {
        re += weights[knot * MAX_BLOCKS + j] * knots[2 * (first + knot)];
        im += weights[knot * MAX_BLOCKS + j] * knots[2 * (first + knot) + 1];
      }
      gains[row + j] = re * (scale + j * dScale);
      gains[row + j + FadingTaps.IMAGINARY] = im * (scale + j * dScale);
    }
  }
}
