package io.chipstream.kernels;

/** {@link FilterKernel} in plain Java. */
final class ScalarFilterKernel implements FilterKernel {
  @Override
  public void addFiltered(
      FilterTaps taps,
      float[] re,
      float[] im,
      int start,
      float[] outRe,
      float[] outIm,
      int outStart,
      int count) {
    for (int tap = 0; tap < taps.count; tap++) {
      int from = start + taps.offsets[tap];
      float weight = taps.weights[tap];
      for (int i = 0; i < count; i++) {
        outRe[outStart + i] += re[from + i] * weight;
        outIm[outStart + i] += im[from + i] * weight;
      }
    }
  }
}
