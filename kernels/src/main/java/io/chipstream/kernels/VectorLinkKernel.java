package io.chipstream.kernels;

import static io.chipstream.kernels.FadingTaps.BLOCK;
import static io.chipstream.kernels.FadingTaps.IMAGINARY;
import static io.chipstream.kernels.FadingTaps.PLANE;
import static io.chipstream.kernels.FadingTaps.ROW;
import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * {@link LinkKernel} on the Vector API.
 *
 * <p>Eight sums stay in registers while every tap is added to them, so a tap costs loads and
 * multiply-adds but no store. The loop is written out because a vector that passes through an array
 * or a call that is not inlined is boxed.
 *
 * <p>Bounds checks would cost as much as the arithmetic. The compiler drops one that lies between
 * two earlier ones, if all three add a constant other than 0 to one index. Hence the lowest and the
 * highest vector are loaded first, counting from the place before the first chip.
 */
final class VectorLinkKernel implements LinkKernel {
  private static final FloatVector LANE_NUMBERS = FloatVector.zero(FLOATS).addIndex(1);

  @Override
  public void addTaps(FadingTaps taps, float[] re, float[] im, int start, int blocks) {
    for (int chip = 0; chip < blocks * BLOCK; chip += 4 * LANES) {
      addTile(taps, chip, re, im, start + chip);
    }
  }

  private static void addTile(FadingTaps taps, int chip, float[] re, float[] im, int at) {
    FloatVector re0 = FloatVector.fromArray(FLOATS, re, at);
    FloatVector re1 = FloatVector.fromArray(FLOATS, re, at + LANES);
    FloatVector re2 = FloatVector.fromArray(FLOATS, re, at + 2 * LANES);
    FloatVector re3 = FloatVector.fromArray(FLOATS, re, at + 3 * LANES);
    FloatVector im0 = FloatVector.fromArray(FLOATS, im, at);
    FloatVector im1 = FloatVector.fromArray(FLOATS, im, at + LANES);
    FloatVector im2 = FloatVector.fromArray(FLOATS, im, at + 2 * LANES);
    FloatVector im3 = FloatVector.fromArray(FLOATS, im, at + 3 * LANES);
    float[] gains = taps.gains;
    int block = chip / BLOCK;
    for (int tap = 0; tap < taps.count; tap++) {
      float[] source = taps.sources[tap];
      int before = taps.starts[tap] + chip - 1;
      FloatVector a = FloatVector.broadcast(FLOATS, gains[block + tap * ROW]);
      FloatVector b = FloatVector.broadcast(FLOATS, gains[block + tap * ROW + IMAGINARY]);
      FloatVector minusB = b.neg();
      FloatVector x = FloatVector.fromArray(FLOATS, source, before + 1);
      FloatVector last = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE + 3 * LANES);
      re0 = x.fma(a, re0);
      im0 = x.fma(b, im0);
      x = FloatVector.fromArray(FLOATS, source, before + 1 + 3 * LANES);
      re3 = last.fma(minusB, x.fma(a, re3));
      im3 = last.fma(a, x.fma(b, im3));
      x = FloatVector.fromArray(FLOATS, source, before + 1 + LANES);
      re1 = x.fma(a, re1);
      im1 = x.fma(b, im1);
      x = FloatVector.fromArray(FLOATS, source, before + 1 + 2 * LANES);
      re2 = x.fma(a, re2);
      im2 = x.fma(b, im2);
      FloatVector y = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE);
      re0 = y.fma(minusB, re0);
      im0 = y.fma(a, im0);
      y = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE + LANES);
      re1 = y.fma(minusB, re1);
      im1 = y.fma(a, im1);
      y = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE + 2 * LANES);
      re2 = y.fma(minusB, re2);
      im2 = y.fma(a, im2);
    }
    re0.intoArray(re, at);
    re1.intoArray(re, at + LANES);
    re2.intoArray(re, at + 2 * LANES);
    re3.intoArray(re, at + 3 * LANES);
    im0.intoArray(im, at);
    im1.intoArray(im, at + LANES);
    im2.intoArray(im, at + 2 * LANES);
    im3.intoArray(im, at + 3 * LANES);
  }

  @Override
  public void moveWeighted(float[] values, float[] window, float[] out, int start) {
    for (int i = 0; i < values.length; i += LANES) {
      FloatVector weight = FloatVector.fromArray(FLOATS, window, i & (BLOCK - 1));
      FloatVector sum = FloatVector.fromArray(FLOATS, out, start + i);
      FloatVector.fromArray(FLOATS, values, i).fma(weight, sum).intoArray(out, start + i);
      FloatVector.zero(FLOATS).intoArray(values, i);
    }
  }

  @Override
  public void spline(
      float[] knots,
      int knot,
      float x,
      float dx,
      float scale,
      float dScale,
      float[] gains,
      int start,
      int count) {
    Cubic re = Cubic.ofKnots(knots, 2 * knot);
    Cubic im = Cubic.ofKnots(knots, 2 * knot + 1);
    for (int j = 0; j < count; j += LANES) {
      FloatVector index = LANE_NUMBERS.add((float) j);
      FloatVector at = index.mul(dx).add(x);
      FloatVector amplitude = index.mul(dScale).add(scale);
      FloatVector value = at.mul(re.c3()).add(re.c2()).mul(at).add(re.c1()).mul(at).add(re.c0());
      value.mul(amplitude).intoArray(gains, start + j);
      value = at.mul(im.c3()).add(im.c2()).mul(at).add(im.c1()).mul(at).add(im.c0());
      value.mul(amplitude).intoArray(gains, start + j + IMAGINARY);
    }
  }
}
