package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.LANES;
import static io.chipstream.kernels.SearchKernel.RUN;

import jdk.incubator.vector.FloatVector;

/** {@link BurstKernel} on the Vector API. */
final class VectorBurstKernel implements BurstKernel {

  private static final int STRIP = 4 * LANES;

  private final ScalarBurstKernel scalar = new ScalarBurstKernel();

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
    if (count < LANES) {
      scalar.filter(re, im, start, offsets, taps, toRe, toIm, at, count);
      return;
    }
    int next = 0;
    for (; next + STRIP <= count; next += STRIP) {
      filterStrip(re, im, start + next, offsets, taps, toRe, toIm, at + next);
    }
    for (; next < count; next += LANES) {
      // The last vector steps back over values already made, which spares a scalar tail.
      int i = Math.min(next, count - LANES);
      filterVector(re, im, start + i, offsets, taps, toRe, toIm, at + i);
    }
  }

  private static void filterVector(
      float[] re,
      float[] im,
      int start,
      int[] offsets,
      float[] taps,
      float[] toRe,
      float[] toIm,
      int at) {
    FloatVector x = FloatVector.zero(FLOATS);
    FloatVector y = x;
    for (int j = 0; j < taps.length; j++) {
      FloatVector tap = FloatVector.broadcast(FLOATS, taps[j]);
      x = x.add(FloatVector.fromArray(FLOATS, re, start + offsets[j]).mul(tap));
      y = y.add(FloatVector.fromArray(FLOATS, im, start + offsets[j]).mul(tap));
    }
    x.intoArray(toRe, at);
    y.intoArray(toIm, at);
  }

  private static void filterStrip(
      float[] re,
      float[] im,
      int start,
      int[] offsets,
      float[] taps,
      float[] toRe,
      float[] toIm,
      int at) {
    FloatVector a = FloatVector.zero(FLOATS);
    FloatVector b = a;
    FloatVector c = a;
    FloatVector d = a;
    FloatVector e = a;
    FloatVector f = a;
    FloatVector g = a;
    FloatVector h = a;
    for (int j = 0; j < taps.length; j++) {
      // In this form and order the compiler checks fewer bounds; see VectorLinkKernel.
      int before = start + offsets[j] - 1;
      FloatVector tap = FloatVector.broadcast(FLOATS, taps[j]);
      a = a.add(FloatVector.fromArray(FLOATS, re, before + 1).mul(tap));
      d = d.add(FloatVector.fromArray(FLOATS, re, before + 1 + 3 * LANES).mul(tap));
      b = b.add(FloatVector.fromArray(FLOATS, re, before + 1 + LANES).mul(tap));
      c = c.add(FloatVector.fromArray(FLOATS, re, before + 1 + 2 * LANES).mul(tap));
      e = e.add(FloatVector.fromArray(FLOATS, im, before + 1).mul(tap));
      h = h.add(FloatVector.fromArray(FLOATS, im, before + 1 + 3 * LANES).mul(tap));
      f = f.add(FloatVector.fromArray(FLOATS, im, before + 1 + LANES).mul(tap));
      g = g.add(FloatVector.fromArray(FLOATS, im, before + 1 + 2 * LANES).mul(tap));
    }
    a.intoArray(toRe, at);
    b.intoArray(toRe, at + LANES);
    c.intoArray(toRe, at + 2 * LANES);
    d.intoArray(toRe, at + 3 * LANES);
    e.intoArray(toIm, at);
    f.intoArray(toIm, at + LANES);
    g.intoArray(toIm, at + 2 * LANES);
    h.intoArray(toIm, at + 3 * LANES);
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
    int whole = count & -LANES;
    FloatVector c = FloatVector.broadcast(FLOATS, gainRe);
    FloatVector d = FloatVector.broadcast(FLOATS, gainIm);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, bRe, from + i);
      FloatVector y = FloatVector.fromArray(FLOATS, bIm, from + i);
      FloatVector re = FloatVector.fromArray(FLOATS, aRe, start + i);
      FloatVector im = FloatVector.fromArray(FLOATS, aIm, start + i);
      re.add(x.mul(c)).sub(y.mul(d)).intoArray(aRe, start + i);
      im.add(y.mul(c)).add(x.mul(d)).intoArray(aIm, start + i);
    }
    if (whole < count) {
      scalar.addScaled(
          aRe, aIm, start + whole, bRe, bIm, from + whole, count - whole, gainRe, gainIm);
    }
  }

  @Override
  public void despread(float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
    int whole = aRe.length & -LANES;
    for (int i = 0; i < whole; i += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, aRe, i);
      FloatVector y = FloatVector.fromArray(FLOATS, aIm, i);
      FloatVector c = FloatVector.fromArray(FLOATS, bRe, i);
      FloatVector d = FloatVector.fromArray(FLOATS, bIm, i);
      x.mul(c).add(y.mul(d)).intoArray(aRe, i);
      y.mul(c).sub(x.mul(d)).intoArray(aIm, i);
    }
    ScalarBurstKernel.despreadFrom(whole, aRe, aIm, bRe, bIm);
  }

  @Override
  public void moments(float[] re, float[] im, int start, int count, double[] out) {
    int whole = count & -RUN;
    for (int lane = 0; lane < RUN; lane += LANES) {
      FloatVector sumRe = FloatVector.zero(FLOATS);
      FloatVector sumIm = sumRe;
      FloatVector energy = sumRe;
      for (int i = lane; i < whole; i += RUN) {
        FloatVector x = FloatVector.fromArray(FLOATS, re, start + i);
        FloatVector y = FloatVector.fromArray(FLOATS, im, start + i);
        sumRe = sumRe.add(x);
        sumIm = sumIm.add(y);
        energy = energy.add(x.mul(x).add(y.mul(y)));
      }
      sumRe.intoArray(scalar.sumsRe, lane);
      sumIm.intoArray(scalar.sumsIm, lane);
      energy.intoArray(scalar.energies, lane);
    }
    scalar.momentsFrom(whole, re, im, start, count, out);
  }
}
