package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link BurstKernel} on the Vector API, with vectors of at most {@link #COLUMNS} values. */
final class VectorBurstKernel implements BurstKernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > COLUMNS
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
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
    if (count < STRIP) {
      scalar.filter(re, im, start, offsets, taps, toRe, toIm, at, count);
      return;
    }
    for (int next = 0; next < count; next += STRIP) {
      // The last strip steps back over values already made, which spares a scalar tail.
      int i = Math.min(next, count - STRIP);
      filterStrip(re, im, start + i, offsets, taps, toRe, toIm, at + i);
    }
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
    FloatVector a = FloatVector.zero(SPECIES);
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
      FloatVector tap = FloatVector.broadcast(SPECIES, taps[j]);
      a = a.add(FloatVector.fromArray(SPECIES, re, before + 1).mul(tap));
      d = d.add(FloatVector.fromArray(SPECIES, re, before + 1 + 3 * LANES).mul(tap));
      b = b.add(FloatVector.fromArray(SPECIES, re, before + 1 + LANES).mul(tap));
      c = c.add(FloatVector.fromArray(SPECIES, re, before + 1 + 2 * LANES).mul(tap));
      e = e.add(FloatVector.fromArray(SPECIES, im, before + 1).mul(tap));
      h = h.add(FloatVector.fromArray(SPECIES, im, before + 1 + 3 * LANES).mul(tap));
      f = f.add(FloatVector.fromArray(SPECIES, im, before + 1 + LANES).mul(tap));
      g = g.add(FloatVector.fromArray(SPECIES, im, before + 1 + 2 * LANES).mul(tap));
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
  public void project(
      float[] aRe,
      float[] aIm,
      int start,
      float[] bRe,
      float[] bIm,
      int from,
      int count,
      double[] sum) {
    int whole = count & -COLUMNS;
    for (int lane = 0; lane < COLUMNS; lane += LANES) {
      FloatVector re = FloatVector.zero(SPECIES);
      FloatVector im = re;
      for (int i = lane; i < whole; i += COLUMNS) {
        FloatVector a = FloatVector.fromArray(SPECIES, aRe, start + i);
        FloatVector b = FloatVector.fromArray(SPECIES, aIm, start + i);
        FloatVector c = FloatVector.fromArray(SPECIES, bRe, from + i);
        FloatVector d = FloatVector.fromArray(SPECIES, bIm, from + i);
        re = re.add(a.mul(c).add(b.mul(d)));
        im = im.add(b.mul(c).sub(a.mul(d)));
      }
      re.intoArray(scalar.partial, lane);
      im.intoArray(scalar.partial, COLUMNS + lane);
    }
    scalar.projectFrom(whole, aRe, aIm, start, bRe, bIm, from, count, sum);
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
    FloatVector c = FloatVector.broadcast(SPECIES, gainRe);
    FloatVector d = FloatVector.broadcast(SPECIES, gainIm);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector x = FloatVector.fromArray(SPECIES, bRe, from + i);
      FloatVector y = FloatVector.fromArray(SPECIES, bIm, from + i);
      FloatVector re = FloatVector.fromArray(SPECIES, aRe, start + i);
      FloatVector im = FloatVector.fromArray(SPECIES, aIm, start + i);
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
      FloatVector x = FloatVector.fromArray(SPECIES, aRe, i);
      FloatVector y = FloatVector.fromArray(SPECIES, aIm, i);
      FloatVector c = FloatVector.fromArray(SPECIES, bRe, i);
      FloatVector d = FloatVector.fromArray(SPECIES, bIm, i);
      x.mul(c).add(y.mul(d)).intoArray(aRe, i);
      y.mul(c).sub(x.mul(d)).intoArray(aIm, i);
    }
    ScalarBurstKernel.despreadFrom(whole, aRe, aIm, bRe, bIm);
  }

  @Override
  public void moments(float[] re, float[] im, int start, int count, double[] out) {
    int whole = count & -COLUMNS;
    for (int lane = 0; lane < COLUMNS; lane += LANES) {
      FloatVector sumRe = FloatVector.zero(SPECIES);
      FloatVector sumIm = sumRe;
      FloatVector energy = sumRe;
      for (int i = lane; i < whole; i += COLUMNS) {
        FloatVector x = FloatVector.fromArray(SPECIES, re, start + i);
        FloatVector y = FloatVector.fromArray(SPECIES, im, start + i);
        sumRe = sumRe.add(x);
        sumIm = sumIm.add(y);
        energy = energy.add(x.mul(x).add(y.mul(y)));
      }
      sumRe.intoArray(scalar.partial, lane);
      sumIm.intoArray(scalar.partial, COLUMNS + lane);
      energy.intoArray(scalar.partial, 2 * COLUMNS + lane);
    }
    scalar.momentsFrom(whole, re, im, start, count, out);
  }

  @Override
  public void weighRows(
      float[] re, float[] im, int start, float[] bank, int row, int count, float[] out, int at) {
    for (int lane = 0; lane < COLUMNS; lane += LANES) {
      int first = row * COLUMNS + lane;
      FloatVector byRe = FloatVector.zero(SPECIES);
      FloatVector byIm = byRe;
      for (int i = 0; i < count; i += 2) {
        FloatVector even = FloatVector.fromArray(SPECIES, bank, first + i * COLUMNS);
        FloatVector odd = FloatVector.fromArray(SPECIES, bank, first + COLUMNS + i * COLUMNS);
        byRe = byRe.add(even.mul(re[start + i]).add(odd.mul(re[start + i + 1])));
        byIm = byIm.add(even.mul(im[start + i]).add(odd.mul(im[start + i + 1])));
      }
      byRe.intoArray(out, at + lane);
      byIm.intoArray(out, at + COLUMNS + lane);
    }
  }
}
