package io.chipstream.kernels;

import java.util.Arrays;

/** {@link BurstKernel} in plain Java. Each loop can start late, to finish a vector loop's work. */
final class ScalarBurstKernel implements BurstKernel {
  /** Three rows of partial sums. */
  final float[] partial = new float[3 * COLUMNS];

  private final ScalarSearchKernel real = new ScalarSearchKernel();

  @Override
  public void filter(
      float[] re,
      float[] im,
      int start,
      int[] offsets,
      float[] taps,
      float[] toRe,
      float[] toIm,
      int at,
      int count) {
    real.filter(re, start, offsets, taps, toRe, at, count);
    real.filter(im, start, offsets, taps, toIm, at, count);
  }

  @Override
  public void project(
      float[] aRe,
      float[] aIm,
      int start,
      float[] bRe,
      float[] bIm,
      int from,
      int count,
      double[] sum) {
    Arrays.fill(partial, 0);
    projectFrom(0, aRe, aIm, start, bRe, bIm, from, count, sum);
  }

  void projectFrom(
      int done,
      float[] aRe,
      float[] aIm,
      int start,
      float[] bRe,
      float[] bIm,
      int from,
      int count,
      double[] sum) {
    for (int i = done; i < count; i++) {
      int a = start + i;
      int b = from + i;
      partial[i % COLUMNS] += aRe[a] * bRe[b] + aIm[a] * bIm[b];
      partial[COLUMNS + i % COLUMNS] += aIm[a] * bRe[b] - aRe[a] * bIm[b];
    }
    sum[0] += total(0);
    sum[1] += total(COLUMNS);
  }

  private float total(int i) {
    float[] p = partial;
    return ((p[i] + p[i + 1]) + (p[i + 2] + p[i + 3]))
        + ((p[i + 4] + p[i + 5]) + (p[i + 6] + p[i + 7]));
  }

  @Override
  public void addScaled(
      float[] aRe,
      float[] aIm,
      int start,
      float[] bRe,
      float[] bIm,
      int from,
      int count,
      float gainRe,
      float gainIm) {
    for (int i = 0; i < count; i++) {
      float x = bRe[from + i];
      float y = bIm[from + i];
      // Beams are summed here, so the order is part of the samples' bytes.
      aRe[start + i] = aRe[start + i] + x * gainRe - y * gainIm;
      aIm[start + i] = aIm[start + i] + y * gainRe + x * gainIm;
    }
  }

  @Override
  public void despread(float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
    despreadFrom(0, aRe, aIm, bRe, bIm);
  }

  static void despreadFrom(int done, float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
    for (int i = done; i < aRe.length; i++) {
      float x = aRe[i];
      float y = aIm[i];
      aRe[i] = x * bRe[i] + y * bIm[i];
      aIm[i] = y * bRe[i] - x * bIm[i];
    }
  }

  @Override
  public void moments(float[] re, float[] im, int start, int count, double[] out) {
    Arrays.fill(partial, 0);
    momentsFrom(0, re, im, start, count, out);
  }

  void momentsFrom(int done, float[] re, float[] im, int start, int count, double[] out) {
    for (int i = done; i < count; i++) {
      float x = re[start + i];
      float y = im[start + i];
      partial[i % COLUMNS] += x;
      partial[COLUMNS + i % COLUMNS] += y;
      partial[2 * COLUMNS + i % COLUMNS] += x * x + y * y;
    }
    out[0] = total(0);
    out[1] = total(COLUMNS);
    out[2] = total(2 * COLUMNS);
  }

  @Override
  public void weighRows(
      float[] re, float[] im, int start, float[] bank, int row, int count, float[] out, int at) {
    for (int column = 0; column < COLUMNS; column++) {
      float byRe = 0;
      float byIm = 0;
      for (int i = 0; i < count; i += 2) {
        float even = bank[(row + i) * COLUMNS + column];
        float odd = bank[(row + i + 1) * COLUMNS + column];
        byRe += even * re[start + i] + odd * re[start + i + 1];
        byIm += even * im[start + i] + odd * im[start + i + 1];
      }
      out[at + column] = byRe;
      out[at + COLUMNS + column] = byIm;
    }
  }
}
