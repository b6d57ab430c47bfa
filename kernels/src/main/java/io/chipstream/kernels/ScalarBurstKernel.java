package io.chipstream.kernels;

import static io.chipstream.kernels.SearchKernel.RUN;

import java.util.Arrays;

/** {@link BurstKernel} in plain Java. Each loop can start late, to finish a vector loop's work. */
final class ScalarBurstKernel implements BurstKernel {
  // The partial sums of moments.
  final float[] sumsRe = new float[RUN];
  final float[] sumsIm = new float[RUN];
  final float[] energies = new float[RUN];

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
    Arrays.fill(sumsRe, 0);
    Arrays.fill(sumsIm, 0);
    Arrays.fill(energies, 0);
    momentsFrom(0, re, im, start, count, out);
  }

  void momentsFrom(int done, float[] re, float[] im, int start, int count, double[] out) {
    for (int i = done; i < count; i++) {
      float x = re[start + i];
      float y = im[start + i];
      sumsRe[i & (RUN - 1)] += x;
      sumsIm[i & (RUN - 1)] += y;
      energies[i & (RUN - 1)] += x * x + y * y;
    }
    out[0] = ScalarSearchKernel.total(sumsRe);
    out[1] = ScalarSearchKernel.total(sumsIm);
    out[2] = ScalarSearchKernel.total(energies);
  }
}
