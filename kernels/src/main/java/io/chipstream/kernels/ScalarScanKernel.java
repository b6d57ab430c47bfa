package io.chipstream.kernels;

import java.util.Arrays;

/** {@link ScanKernel} in plain Java. */
final class ScalarScanKernel implements ScanKernel {
  /** Adding this rounds a float to a whole number, which then stands in the low bits. */
  static final float ROUNDER = 0x1.8p23f;

  static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  @Override
  public void pack(float[] re, float[] im, float[] gains, float[] powers, int[] packed, int count) {
    for (int i = 0; i < count; i++) {
      float x = re[i] * gains[i / BLOCK];
      float y = im[i] * gains[i / BLOCK];
      powers[i] = x * x + y * y;
      packed[i] =
          (Float.floatToRawIntBits(x + ROUNDER) << 16)
              + (Float.floatToRawIntBits(y + ROUNDER) - ROUNDER_BITS);
    }
  }

  @Override
  public void sumQuads(int[] packed, int[] quads, int count) {
    for (int pattern = 0; pattern < QUAD_PATTERNS; pattern++) {
      for (int i = 0; i < count; i++) {
        quads[pattern * count + i] =
            sign(pattern, 0) * packed[i]
                + sign(pattern, 1) * packed[i + 1]
                + sign(pattern, 2) * packed[i + 2]
                + sign(pattern, 3) * packed[i + 3];
      }
    }
  }

  static int sign(int pattern, int chip) {
    return 1 - 2 * (pattern >> chip & 1);
  }

  @Override
  public void sumRuns(int[] values, int[] offsets, int[] sums, int at, int count) {
    Arrays.fill(sums, at, at + count, 0);
    for (int offset : offsets) {
      for (int i = 0; i < count; i++) {
        sums[at + i] += values[offset + i];
      }
    }
  }

  @Override
  public int sumSigned(int[] values, int[] signs, int start, int count) {
    int sum = 0;
    for (int i = start; i < start + count; i++) {
      sum += values[i] * signs[i];
    }
    return sum;
  }

  @Override
  public void addProducts(
      int[] packed, int pieces, float[] weights, float[] target, int at, int stride, int count) {
    for (int i = 0; i < count; i++) {
      float power = 0;
      for (int piece = 0; piece < pieces; piece++) {
        float x = (float) packed[piece * count + i];
        float y = (float) (packed[piece * count + i] << 16);
        power += x * x + y * y;
      }
      target[at + i] += power * weights[i];
      for (int apart = 1; apart < pieces; apart++) {
        float re = 0;
        float im = 0;
        for (int piece = apart; piece < pieces; piece++) {
          float x = (float) packed[piece * count + i];
          float y = (float) (packed[piece * count + i] << 16);
          float u = (float) packed[(piece - apart) * count + i];
          float v = (float) (packed[(piece - apart) * count + i] << 16);
          re += x * u + y * v;
          im += y * u - x * v;
        }
        target[at + (2 * apart - 1) * stride + i] += re * weights[i];
        target[at + 2 * apart * stride + i] += im * weights[i];
      }
    }
  }

  @Override
  public int firstAbove(float[] values, int from, int to, float threshold) {
    for (int i = from; i < to; i++) {
      if (values[i] > threshold) {
        return i;
      }
    }
    return to;
  }
}
