package io.chipstream.kernels;

import static io.chipstream.kernels.FadingTaps.BLOCK;
import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * {@link LinkKernel} on the Vector API.
 *
 * <p>Eight sums stay in registers while every tap is added to them, so a tap costs loads and
 * multiply-adds but no store. The loop is written out because a vector that passes through an array
 * or a call that is not inlined is boxed.
 */
final class VectorLinkKernel implements LinkKernel {
  private static final FloatVector LANE_NUMBERS = FloatVector.zero(FLOATS).addIndex(1);

  @Override
  public void addTaps(
      FadingTaps taps, float[] window, float[] re, float[] im, int start, int blocks) {
    for (int chip = 0; chip < blocks * BLOCK; chip += 4 * LANES) {
      addTile(taps, chip, window, re, im, start + chip);
    }
  }

  private static void addTile(
      FadingTaps taps, int chip, float[] window, float[] re, float[] im, int at) {
    FloatVector re0 = FloatVector.zero(FLOATS);
    FloatVector re1 = re0;
    FloatVector re2 = re0;
    FloatVector re3 = re0;
    FloatVector im0 = re0;
    FloatVector im1 = re0;
    FloatVector im2 = re0;
    FloatVector im3 = re0;
    float[] gains = taps.gains;
    int gain = chip / BLOCK;
    for (int tap = 0; tap < taps.count; tap++, gain += FadingTaps.ROW) {
      float[] source = taps.sources[tap];
      int atRe = taps.starts[tap] + chip;
      int atIm = atRe + (source.length >> 1);
      FloatVector a = FloatVector.broadcast(FLOATS, gains[gain]);
      FloatVector b = FloatVector.broadcast(FLOATS, gains[gain + FadingTaps.IMAGINARY]);
      FloatVector minusB = b.neg();
      FloatVector x = FloatVector.fromArray(FLOATS, source, atRe);
      FloatVector y = FloatVector.fromArray(FLOATS, source, atIm);
      re0 = y.fma(minusB, x.fma(a, re0));
      im0 = y.fma(a, x.fma(b, im0));
      x = FloatVector.fromArray(FLOATS, source, atRe + 3 * LANES);
      y = FloatVector.fromArray(FLOATS, source, atIm + 3 * LANES);
      re3 = y.fma(minusB, x.fma(a, re3));
      im3 = y.fma(a, x.fma(b, im3));
      x = FloatVector.fromArray(FLOATS, source, atRe + LANES);
      y = FloatVector.fromArray(FLOATS, source, atIm + LANES);
      re1 = y.fma(minusB, x.fma(a, re1));
      im1 = y.fma(a, x.fma(b, im1));
      x = FloatVector.fromArray(FLOATS, source, atRe + 2 * LANES);
      y = FloatVector.fromArray(FLOATS, source, atIm + 2 * LANES);
      re2 = y.fma(minusB, x.fma(a, re2));
      im2 = y.fma(a, x.fma(b, im2));
    }
    int inBlock = chip % BLOCK;
    FloatVector w = FloatVector.fromArray(FLOATS, window, inBlock);
    re0.fma(w, FloatVector.fromArray(FLOATS, re, at)).intoArray(re, at);
    im0.fma(w, FloatVector.fromArray(FLOATS, im, at)).intoArray(im, at);
    w = FloatVector.fromArray(FLOATS, window, inBlock + LANES);
    re1.fma(w, FloatVector.fromArray(FLOATS, re, at + LANES)).intoArray(re, at + LANES);
    im1.fma(w, FloatVector.fromArray(FLOATS, im, at + LANES)).intoArray(im, at + LANES);
    w = FloatVector.fromArray(FLOATS, window, inBlock + 2 * LANES);
    re2.fma(w, FloatVector.fromArray(FLOATS, re, at + 2 * LANES)).intoArray(re, at + 2 * LANES);
    im2.fma(w, FloatVector.fromArray(FLOATS, im, at + 2 * LANES)).intoArray(im, at + 2 * LANES);
    w = FloatVector.fromArray(FLOATS, window, inBlock + 3 * LANES);
    re3.fma(w, FloatVector.fromArray(FLOATS, re, at + 3 * LANES)).intoArray(re, at + 3 * LANES);
    im3.fma(w, FloatVector.fromArray(FLOATS, im, at + 3 * LANES)).intoArray(im, at + 3 * LANES);
  }

  @Override
  public void spline(
      float[] knots,
      int knot,
      float x,
      float dx,
      float scale,
      float dScale,
      float[] out,
      int start,
      int count) {
    Cubic piece = Cubic.ofKnots(knots, knot);
    for (int j = 0; j < count; j += LANES) {
      FloatVector index = LANE_NUMBERS.add((float) j);
      FloatVector at = index.mul(dx).add(x);
      FloatVector value = at.mul(piece.c3()).add(piece.c2());
      value = value.mul(at).add(piece.c1()).mul(at).add(piece.c0());
      value.mul(index.mul(dScale).add(scale)).intoArray(out, start + j);
    }
  }
}
