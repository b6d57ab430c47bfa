package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.LANES;

import jdk.incubator.vector.FloatVector;

/** {@link SearchKernel} on the Vector API. It gives the scalar kernel's bits. */
final class VectorSearchKernel implements SearchKernel {

  private final ScalarSearchKernel scalar = new ScalarSearchKernel();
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
    int step = 4 * LANES;
    if (count < step) {
      scalar.filter(source, start, offsets, taps, target, targetStart, count);
      return;
    }
    for (int next = 0; next < count; next += step) {
      // The last pass steps back over values already made, which spares a scalar tail.
      int i = Math.min(next, count - step);
      filterFourVectors(source, start + i, offsets, taps, target, targetStart + i);
    }
  }

  private static void filterFourVectors(
      float[] source, int start, int[] offsets, float[] taps, float[] target, int targetStart) {
    FloatVector a = FloatVector.zero(FLOATS);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int j = 0; j < taps.length; j++) {
      // In this form and order the compiler checks fewer bounds; see VectorLinkKernel.
      int before = start + offsets[j] - 1;
      FloatVector tap = FloatVector.broadcast(FLOATS, taps[j]);
      a = a.add(load(source, before + 1).mul(tap));
      d = d.add(load(source, before + 1 + 3 * LANES).mul(tap));
      b = b.add(load(source, before + 1 + LANES).mul(tap));
      c = c.add(load(source, before + 1 + 2 * LANES).mul(tap));
    }
    a.intoArray(target, targetStart);
    b.intoArray(target, targetStart + LANES);
    c.intoArray(target, targetStart + 2 * LANES);
    d.intoArray(target, targetStart + 3 * LANES);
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
    int whole = count & -RUN;
    for (int lane = 0; lane < RUN; lane += LANES) {
      FloatVector re = FloatVector.zero(FLOATS);
      FloatVector im = re;
      for (int i = lane; i < whole; i += RUN) {
        FloatVector a = load(aRe, aStart + i);
        FloatVector b = load(aIm, aStart + i);
        FloatVector c = load(bRe, bStart + i);
        FloatVector d = load(bIm, bStart + i);
        re = re.add(a.mul(c).add(b.mul(d)));
        im = im.add(b.mul(c).sub(a.mul(d)));
      }
      re.intoArray(sumsRe, lane);
      im.intoArray(sumsIm, lane);
    }
    for (int i = whole; i < count; i++) {
      int a = aStart + i;
      int b = bStart + i;
      sumsRe[i - whole] += aRe[a] * bRe[b] + aIm[a] * bIm[b];
      sumsIm[i - whole] += aIm[a] * bRe[b] - aRe[a] * bIm[b];
    }
    sum[0] = ScalarSearchKernel.total(sumsRe);
    sum[1] = ScalarSearchKernel.total(sumsIm);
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
    // A loop of its own for each number of parts lets the compiler drop the bounds checks.
    switch (cos.length) {
      case 1 -> addPowerOfOne(re, im, weights, target, targetStart, count);
      case 2 -> addPowerOfTwo(re, im, cos[1], sin[1], weights, target, targetStart, count);
      case 4 -> addPowerOfFour(re, im, cos, sin, weights, target, targetStart, count);
      default -> addPowerOfMany(re, im, cos, sin, weights, target, targetStart, count);
    }
  }

  private static void addPowerOfMany(
      float[] re,
      float[] im,
      float[] cos,
      float[] sin,
      float[] weights,
      float[] target,
      int at,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector x = load(re, i);
      FloatVector y = load(im, i);
      for (int part = 1; part < cos.length; part++) {
        FloatVector a = load(re, part * count + i);
        FloatVector b = load(im, part * count + i);
        x = x.add(a.mul(cos[part]).sub(b.mul(sin[part])));
        y = y.add(a.mul(sin[part]).add(b.mul(cos[part])));
      }
      x.mul(x)
          .add(y.mul(y))
          .mul(load(weights, i))
          .add(load(target, at + i))
          .intoArray(target, at + i);
    }
  }

  private static void addPowerOfOne(
      float[] re, float[] im, float[] weights, float[] target, int at, int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector x = load(re, i);
      FloatVector y = load(im, i);
      x.mul(x)
          .add(y.mul(y))
          .mul(load(weights, i))
          .add(load(target, at + i))
          .intoArray(target, at + i);
    }
  }

  private static void addPowerOfTwo(
      float[] re,
      float[] im,
      float cos,
      float sin,
      float[] weights,
      float[] target,
      int at,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector a = load(re, count + i);
      FloatVector b = load(im, count + i);
      FloatVector x = load(re, i).add(a.mul(cos).sub(b.mul(sin)));
      FloatVector y = load(im, i).add(a.mul(sin).add(b.mul(cos)));
      x.mul(x)
          .add(y.mul(y))
          .mul(load(weights, i))
          .add(load(target, at + i))
          .intoArray(target, at + i);
    }
  }

  private static void addPowerOfFour(
      float[] re,
      float[] im,
      float[] cos,
      float[] sin,
      float[] weights,
      float[] target,
      int at,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector a = load(re, count + i);
      FloatVector b = load(im, count + i);
      FloatVector x = load(re, i).add(a.mul(cos[1]).sub(b.mul(sin[1])));
      FloatVector y = load(im, i).add(a.mul(sin[1]).add(b.mul(cos[1])));
      a = load(re, 2 * count + i);
      b = load(im, 2 * count + i);
      x = x.add(a.mul(cos[2]).sub(b.mul(sin[2])));
      y = y.add(a.mul(sin[2]).add(b.mul(cos[2])));
      a = load(re, 3 * count + i);
      b = load(im, 3 * count + i);
      x = x.add(a.mul(cos[3]).sub(b.mul(sin[3])));
      y = y.add(a.mul(sin[3]).add(b.mul(cos[3])));
      x.mul(x)
          .add(y.mul(y))
          .mul(load(weights, i))
          .add(load(target, at + i))
          .intoArray(target, at + i);
    }
  }

  private static FloatVector load(float[] values, int start) {
    return FloatVector.fromArray(FLOATS, values, start);
  }
}
