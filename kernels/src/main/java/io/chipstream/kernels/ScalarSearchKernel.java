package io.chipstream.kernels;

import java.util.Arrays;

/** {@link SearchKernel} in plain Java. */
final class ScalarSearchKernel implements SearchKernel {
  private final float[] sumsRe = new float[RUN];
  private final float[] sumsIm = new float[RUN];

  @Override
  public void filter(
      float[] source,
      int start,
      int[] offsets,
      float[] taps,
      float[] target,
      int targetStart,
      int count) {
    Arrays.fill(target, targetStart, targetStart + count, 0);
    for (int j = 0; j < taps.length; j++) {
      int from = start + offsets[j];
      float tap = taps[j];
      for (int i = 0; i < count; i++) {
        target[targetStart + i] += source[from + i] * tap;
      }
    }
  }

  @Override
  public void correlate(
      float[] aRe,
      float[] aIm,
      int aStart,
      float[] bRe,
      float[] bIm,
      int bStart,
      int count,
      float[] sum) {
    Arrays.fill(sumsRe, 0);
    Arrays.fill(sumsIm, 0);
    for (int i = 0; i < count; i++) {
      int a = aStart + i;
      int b = bStart + i;
      sumsRe[i & (RUN - 1)] += aRe[a] * bRe[b] + aIm[a] * bIm[b];
      sumsIm[i & (RUN - 1)] += aIm[a] * bRe[b] - aRe[a] * bIm[b];
    }
    sum[0] = total(sumsRe);
    sum[1] = total(sumsIm);
  }

  /** Adds up {@link #RUN} sums in an order that no vector width changes. */
  static float total(float[] sums) {
    return (quarter(sums, 0) + quarter(sums, 4)) + (quarter(sums, 8) + quarter(sums, 12));
  }

  private static float quarter(float[] sums, int i) {
    return (sums[i] + sums[i + 1]) + (sums[i + 2] + sums[i + 3]);
  }

  @Override
  public void addPower(
      float[] re,
      float[] im,
      float[] cos,
      float[] sin,
      float[] weights,
      float[] target,
      int targetStart,
      int count) {
    for (int i = 0; i < count; i++) {
      float x = re[i];
      float y = im[i];
      for (int part = 1; part < cos.length; part++) {
        float a = re[part * count + i];
        float b = im[part * count + i];
        x += a * cos[part] - b * sin[part];
        y += a * sin[part] + b * cos[part];
      }
      target[targetStart + i] += (x * x + y * y) * weights[i];
    }
  }
}
