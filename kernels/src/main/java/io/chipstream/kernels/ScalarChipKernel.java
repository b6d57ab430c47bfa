package io.chipstream.kernels;

/** {@link ChipKernel} in plain Java. */
final class ScalarChipKernel implements ChipKernel {
  @Override
  public void mapQpsk16(int[] words, float[] axes, float[] values, int start, int count) {
    for (int m = 0; m < count; m++) {
      for (int stream = 0; stream < 16; stream++) {
        int bits = words[(m & -16) + stream] << (2 * (m & 15));
        values[start + 16 * m + stream] =
            axes[stream] * (bits >> 31 | 1) + axes[16 + stream] * (bits << 1 >> 31 | 1);
      }
    }
  }

  @Override
  public void hadamard16(float[] re, float[] im, int start, int count) {
    transform(re, start, count);
    transform(im, start, count);
  }

  private static void transform(float[] values, int start, int count) {
    for (int stride = 8; stride >= 1; stride /= 2) {
      for (int run = start; run < start + count; run += 2 * stride) {
        for (int i = run; i < run + stride; i++) {
          float a = values[i];
          float b = values[i + stride];
          values[i] = a + b;
          values[i + stride] = a - b;
        }
      }
    }
  }

  @Override
  public void multiply(float[] re, float[] im, int start, int count, float[] byRe, float[] byIm) {
    multiplyFrom(0, re, im, start, count, byRe, byIm);
  }

  static void multiplyFrom(
      int first, float[] re, float[] im, int start, int count, float[] byRe, float[] byIm) {
    for (int i = first; i < count; i++) {
      float a = re[start + i];
      float b = im[start + i];
      re[start + i] = a * byRe[i] - b * byIm[i];
      im[start + i] = a * byIm[i] + b * byRe[i];
    }
  }

  @Override
  public void addTurned(
      float[] re,
      float[] im,
      int start,
      float gainRe,
      float gainIm,
      float[] toRe,
      float[] toIm,
      int at,
      int count) {
    for (int i = 0; i < count; i++) {
      toRe[at + i] = toRe[at + i] + re[start + i] * gainRe - im[start + i] * gainIm;
      toIm[at + i] = toIm[at + i] + im[start + i] * gainRe + re[start + i] * gainIm;
    }
  }

  @Override
  public void addScaled(
      float[] source, int sourceStart, float scale, float[] target, int targetStart, int count) {
    for (int i = 0; i < count; i++) {
      target[targetStart + i] += source[sourceStart + i] * scale;
    }
  }
}
