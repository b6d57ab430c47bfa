package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link SearchKernel} on the Vector API. It gives the scalar kernel's bits. */
final class VectorSearchKernel implements SearchKernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > RUN
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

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
    FloatVector a = FloatVector.zero(SPECIES);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    for (int j = 0; j < taps.length; j++) {
      int from = start + offsets[j];
      FloatVector tap = FloatVector.broadcast(SPECIES, taps[j]);
      a = a.add(FloatVector.fromArray(SPECIES, source, from).mul(tap));
      b = b.add(FloatVector.fromArray(SPECIES, source, from + LANES).mul(tap));
      c = c.add(FloatVector.fromArray(SPECIES, source, from + 2 * LANES).mul(tap));
      d = d.add(FloatVector.fromArray(SPECIES, source, from + 3 * LANES).mul(tap));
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
      FloatVector re = FloatVector.zero(SPECIES);
      FloatVector im = re;
      for (int i = lane; i < whole; i += RUN) {
        FloatVector a = FloatVector.fromArray(SPECIES, aRe, aStart + i);
        FloatVector b = FloatVector.fromArray(SPECIES, aIm, aStart + i);
        FloatVector c = FloatVector.fromArray(SPECIES, bRe, bStart + i);
        FloatVector d = FloatVector.fromArray(SPECIES, bIm, bStart + i);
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
    for (int i = 0; i < count; i += LANES) {
      FloatVector x = FloatVector.zero(SPECIES);
      FloatVector y = x;
      for (int part = 0; part < cos.length; part++) {
        FloatVector a = FloatVector.fromArray(SPECIES, re, part * count + i);
        FloatVector b = FloatVector.fromArray(SPECIES, im, part * count + i);
        FloatVector c = FloatVector.broadcast(SPECIES, cos[part]);
        FloatVector s = FloatVector.broadcast(SPECIES, sin[part]);
        x = x.add(a.mul(c).sub(b.mul(s)));
        y = y.add(a.mul(s).add(b.mul(c)));
      }
      x.mul(x)
          .add(y.mul(y))
          .mul(FloatVector.fromArray(SPECIES, weights, i))
          .add(FloatVector.fromArray(SPECIES, target, targetStart + i))
          .intoArray(target, targetStart + i);
    }
  }
}
