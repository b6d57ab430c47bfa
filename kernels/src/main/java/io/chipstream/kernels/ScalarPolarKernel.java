package io.chipstream.kernels;

/**
 * {@link PolarKernel} in plain Java. Its sine, cosine and logarithm are series good to a float's
 * precision: they give the same bits on every machine, many times faster than {@link StrictMath}.
 */
final class ScalarPolarKernel implements PolarKernel {
  static final int QUARTER_TURN = 1 << 30;
  static final int HALF_TURN = 1 << 31;
  static final float RADIANS = (float) (Math.PI / 0x1p31);
  static final float SIN_3 = -1f / 6;
  static final float SIN_5 = 1f / 120;
  static final float SIN_7 = -1f / 5040;
  static final float SIN_9 = 1f / 362_880;
  static final float SIN_11 = -1f / 39_916_800;
  static final float COS_2 = -1f / 2;
  static final float COS_4 = 1f / 24;
  static final float COS_6 = -1f / 720;
  static final float COS_8 = 1f / 40_320;
  static final float COS_10 = -1f / 3_628_800;
  static final float COS_12 = 1f / 479_001_600;

  static final float LN_2 = 0.6931472f;
  static final int ROOT_HALF_BITS = Float.floatToRawIntBits(0.70710677f);
  static final int MANTISSA_BITS = 23;

  /** The multipliers of MurmurHash3's finalizer, which is in the public domain. */
  static final int MIX_1 = 0x85EBCA6B;

  static final int MIX_2 = 0xC2B2AE35;

  @Override
  public void addTurned(
      float[] re,
      float[] im,
      int[] angles,
      float[] outRe,
      int startRe,
      float[] outIm,
      int startIm,
      int count) {
    addTurnedFrom(0, re, im, angles, outRe, startRe, outIm, startIm, count);
  }

  static void addTurnedFrom(
      int first,
      float[] re,
      float[] im,
      int[] angles,
      float[] outRe,
      int startRe,
      float[] outIm,
      int startIm,
      int count) {
    for (int i = first; i < count; i++) {
      float cos = cos(angles[i]);
      float sin = sin(angles[i]);
      outRe[startRe + i] = outRe[startRe + i] + re[i] * cos - im[i] * sin;
      outIm[startIm + i] = outIm[startIm + i] + im[i] * cos + re[i] * sin;
    }
  }

  @Override
  public void toCartesian(
      float[] radii, int[] angles, float[] re, float[] im, int start, int count) {
    toCartesianFrom(0, radii, angles, re, im, start, count);
  }

  static void toCartesianFrom(
      int first, float[] radii, int[] angles, float[] re, float[] im, int start, int count) {
    for (int i = first; i < count; i++) {
      re[start + i] = radii[i] * cos(angles[i]);
      im[start + i] = radii[i] * sin(angles[i]);
    }
  }

  /** An angle in the left half of the circle is taken half a turn on, and the result negated. */
  private static int left(int angle) {
    return (angle + QUARTER_TURN) & HALF_TURN;
  }

  private static float sin(int angle) {
    float x = (float) (angle ^ left(angle)) * RADIANS;
    float sign = 1 | (left(angle) >> 31);
    float s = x * x;
    return sign * x * (1 + s * (SIN_3 + s * (SIN_5 + s * (SIN_7 + s * (SIN_9 + s * SIN_11)))));
  }

  private static float cos(int angle) {
    float x = (float) (angle ^ left(angle)) * RADIANS;
    float sign = 1 | (left(angle) >> 31);
    float s = x * x;
    float high = COS_6 + s * (COS_8 + s * (COS_10 + s * COS_12));
    return sign * (1 + s * (COS_2 + s * (COS_4 + s * high)));
  }

  @Override
  public void drawGaussian(long key, float rms, float[] radii, int[] angles, int count) {
    drawGaussianFrom(0, key, rms, radii, angles, count);
  }

  static void drawGaussianFrom(
      int first, long key, float rms, float[] radii, int[] angles, int count) {
    int low = (int) key;
    int high = (int) (key >>> 32);
    for (int i = first; i < count; i++) {
      int counter = mix(i + low);
      float uniform = ((float) (mix(counter ^ high) >>> 1) + 0.5f) * 0x1p-31f;
      radii[i] = (float) Math.sqrt(minusLog(uniform)) * rms;
      angles[i] = mix(counter * MIX_1 + high);
    }
  }

  private static int mix(int x) {
    x = (x ^ (x >>> 16)) * MIX_1;
    x = (x ^ (x >>> 13)) * MIX_2;
    return x ^ (x >>> 16);
  }

  /** Splits off a power of two, leaving m near 1, whose logarithm is 2 atanh((m - 1) / (m + 1)). */
  private static float minusLog(float value) {
    int bits = Float.floatToRawIntBits(value);
    int exponent = (bits - ROOT_HALF_BITS) >> MANTISSA_BITS;
    float m = Float.intBitsToFloat(bits - (exponent << MANTISSA_BITS));
    float z = (m - 1) / (m + 1);
    float s = z * z;
    return (float) exponent * -LN_2 - z * (2 + s * (2f / 3 + s * (2f / 5 + s * (2f / 7))));
  }
}
