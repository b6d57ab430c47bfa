package io.chipstream.kernels;

import static io.chipstream.kernels.FadingTaps.BLOCK;
import static io.chipstream.kernels.FadingTaps.IMAGINARY;
import static io.chipstream.kernels.FadingTaps.MAX_BLOCKS;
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
 * <p>AVX2 has sixteen registers. One gain at a time is applied to all that it multiplies, or the
 * compiler spills a sum, which costs a third of the speed.
 *
 * <p>Bounds checks would cost as much as the arithmetic. The compiler drops one that lies between
 * two earlier ones, if all three add a constant other than 0 to one index. Hence the lowest and the
 * highest vector are loaded first, counting from the place before the first chip.
 */
final class VectorLinkKernel implements LinkKernel {
  private static final float[] NUMBERS = numbers();

  @Override
  public void addTaps(FadingTaps taps, float[] re, float[] im, int start, long blocks) {
    for (long left = blocks; left != 0; left &= left - 1) {
      addBlock(taps, Long.numberOfTrailingZeros(left), re, im, start);
    }
  }

  private static void addBlock(FadingTaps taps, int block, float[] re, float[] im, int start) {
    float[] gains = taps.gains;
    float[][] sources = taps.sources;
    int[] starts = taps.starts;
    int count = taps.count;
    for (int chip = block * BLOCK; chip < block * BLOCK + BLOCK; chip += 4 * LANES) {
      int at = start + chip;
      FloatVector re0 = FloatVector.fromArray(FLOATS, re, at);
      FloatVector re1 = FloatVector.fromArray(FLOATS, re, at + LANES);
      FloatVector re2 = FloatVector.fromArray(FLOATS, re, at + 2 * LANES);
      FloatVector re3 = FloatVector.fromArray(FLOATS, re, at + 3 * LANES);
      FloatVector im0 = FloatVector.fromArray(FLOATS, im, at);
      FloatVector im1 = FloatVector.fromArray(FLOATS, im, at + LANES);
      FloatVector im2 = FloatVector.fromArray(FLOATS, im, at + 2 * LANES);
      FloatVector im3 = FloatVector.fromArray(FLOATS, im, at + 3 * LANES);
      for (int tap = 0; tap < count; tap++) {
        float[] source = sources[tap];
        int before = starts[tap] + chip - 1;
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
  }

  @Override
  public void addPairs(
      FadingTaps taps, float[] re, float[] im, int start, int oddStart, long blocks) {
    for (long left = blocks; left != 0; left &= left - 1) {
      int block = Long.numberOfTrailingZeros(left);
      addPairBlock(taps, block, re, im, start);
      addOddSum(taps.oddSum, 0, re, oddStart + block * BLOCK);
      addOddSum(taps.oddSum, BLOCK, im, oddStart + block * BLOCK);
    }
  }

  private static void addOddSum(float[] oddSum, int from, float[] out, int start) {
    for (int i = 0; i < BLOCK; i += LANES) {
      FloatVector sum = FloatVector.fromArray(FLOATS, oddSum, from + i);
      FloatVector.fromArray(FLOATS, out, start + i).add(sum).intoArray(out, start + i);
    }
  }

  /**
   * Adds the even sum, and sets the odd one aside. Adding both would take it past the size that
   * {@link Lanes} warns of.
   */
  private static void addPairBlock(FadingTaps taps, int block, float[] re, float[] im, int start) {
    float[] gains = taps.gains;
    float[][] sources = taps.sources;
    int[] starts = taps.starts;
    int count = taps.count;
    float[] oddSum = taps.oddSum;
    FloatVector zero = FloatVector.zero(FLOATS);
    for (int i = 0; i < BLOCK; i += 2 * LANES) {
      int chip = block * BLOCK + i;
      FloatVector evenRe0 = zero;
      FloatVector evenRe1 = zero;
      FloatVector evenIm0 = zero;
      FloatVector evenIm1 = zero;
      FloatVector oddRe0 = zero;
      FloatVector oddRe1 = zero;
      FloatVector oddIm0 = zero;
      FloatVector oddIm1 = zero;
      for (int tap = 0; tap < count; tap += 2) {
        float[] source = sources[tap];
        int before = starts[tap] + chip - 1;
        FloatVector x0 = FloatVector.fromArray(FLOATS, source, before + 1);
        FloatVector y1 = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE + LANES);
        FloatVector x1 = FloatVector.fromArray(FLOATS, source, before + 1 + LANES);
        FloatVector y0 = FloatVector.fromArray(FLOATS, source, before + 1 + PLANE);
        FloatVector gain = FloatVector.broadcast(FLOATS, gains[block + tap * ROW]);
        evenRe0 = x0.fma(gain, evenRe0);
        evenRe1 = x1.fma(gain, evenRe1);
        evenIm0 = y0.fma(gain, evenIm0);
        evenIm1 = y1.fma(gain, evenIm1);
        gain = FloatVector.broadcast(FLOATS, gains[block + tap * ROW + ROW]);
        oddRe0 = x0.fma(gain, oddRe0);
        oddRe1 = x1.fma(gain, oddRe1);
        oddIm0 = y0.fma(gain, oddIm0);
        oddIm1 = y1.fma(gain, oddIm1);
        y0 = y0.neg();
        y1 = y1.neg();
        gain = FloatVector.broadcast(FLOATS, gains[block + tap * ROW + IMAGINARY]);
        evenRe0 = y0.fma(gain, evenRe0);
        evenRe1 = y1.fma(gain, evenRe1);
        evenIm0 = x0.fma(gain, evenIm0);
        evenIm1 = x1.fma(gain, evenIm1);
        gain = FloatVector.broadcast(FLOATS, gains[block + tap * ROW + ROW + IMAGINARY]);
        oddRe0 = y0.fma(gain, oddRe0);
        oddRe1 = y1.fma(gain, oddRe1);
        oddIm0 = x0.fma(gain, oddIm0);
        oddIm1 = x1.fma(gain, oddIm1);
      }
      int at = start + chip;
      FloatVector.fromArray(FLOATS, re, at).add(evenRe0).intoArray(re, at);
      FloatVector.fromArray(FLOATS, re, at + LANES).add(evenRe1).intoArray(re, at + LANES);
      FloatVector.fromArray(FLOATS, im, at).add(evenIm0).intoArray(im, at);
      FloatVector.fromArray(FLOATS, im, at + LANES).add(evenIm1).intoArray(im, at + LANES);
      oddRe0.intoArray(oddSum, i);
      oddRe1.intoArray(oddSum, i + LANES);
      oddIm0.intoArray(oddSum, i + BLOCK);
      oddIm1.intoArray(oddSum, i + BLOCK + LANES);
    }
  }

  @Override
  public void moveWeighted(
      float[] values, int from, float[] window, float[] out, int start, int blocks) {
    for (int i = 0; i < blocks * BLOCK; i += LANES) {
      FloatVector weight = FloatVector.fromArray(FLOATS, window, i & (BLOCK - 1));
      FloatVector sum = FloatVector.fromArray(FLOATS, out, start + i);
      FloatVector.fromArray(FLOATS, values, from + i).fma(weight, sum).intoArray(out, start + i);
      FloatVector.zero(FLOATS).intoArray(values, from + i);
    }
  }

  /** Twice the greater of u and 0 is u + |u|, which is quicker than a vector's {@code max}. */
  @Override
  public void weighKnots(float x, float dx, int count, float[] weights) {
    for (int j = 0; j < MAX_BLOCKS; j += LANES) {
      for (int knot = 0; knot < count; knot++) {
        FloatVector at = FloatVector.fromArray(FLOATS, NUMBERS, j).mul(dx).add(x - (knot - 1));
        FloatVector inner = at.abs().neg().add(1);
        FloatVector outer = inner.add(1);
        inner = inner.add(inner.abs());
        outer = outer.add(outer.abs());
        FloatVector weight = outer.mul(outer).mul(outer).sub(inner.mul(inner).mul(inner.mul(4)));
        weight.mul(1f / 48).intoArray(weights, knot * MAX_BLOCKS + j);
      }
    }
  }

  @Override
  public void spline(
      float[] knots,
      int first,
      int count,
      float[] weights,
      float scale,
      float dScale,
      float[] gains,
      int row) {
    for (int j = 0; j < MAX_BLOCKS; j += 3 * LANES) {
      FloatVector re0 = FloatVector.zero(FLOATS);
      FloatVector re1 = FloatVector.zero(FLOATS);
      FloatVector re2 = FloatVector.zero(FLOATS);
      FloatVector im0 = FloatVector.zero(FLOATS);
      FloatVector im1 = FloatVector.zero(FLOATS);
      FloatVector im2 = FloatVector.zero(FLOATS);
      for (int knot = 0; knot < count; knot++) {
        FloatVector re = FloatVector.broadcast(FLOATS, knots[2 * (first + knot)]);
        FloatVector im = FloatVector.broadcast(FLOATS, knots[2 * (first + knot) + 1]);
        int before = knot * MAX_BLOCKS + j - 1;
        FloatVector weight = FloatVector.fromArray(FLOATS, weights, before + 1);
        re0 = weight.fma(re, re0);
        im0 = weight.fma(im, im0);
        weight = FloatVector.fromArray(FLOATS, weights, before + 1 + 2 * LANES);
        re2 = weight.fma(re, re2);
        im2 = weight.fma(im, im2);
        weight = FloatVector.fromArray(FLOATS, weights, before + 1 + LANES);
        re1 = weight.fma(re, re1);
        im1 = weight.fma(im, im1);
      }
      FloatVector amplitude = FloatVector.fromArray(FLOATS, NUMBERS, j).mul(dScale).add(scale);
      re0.mul(amplitude).intoArray(gains, row + j);
      im0.mul(amplitude).intoArray(gains, row + j + IMAGINARY);
      amplitude = FloatVector.fromArray(FLOATS, NUMBERS, j + LANES).mul(dScale).add(scale);
      re1.mul(amplitude).intoArray(gains, row + j + LANES);
      im1.mul(amplitude).intoArray(gains, row + j + LANES + IMAGINARY);
      amplitude = FloatVector.fromArray(FLOATS, NUMBERS, j + 2 * LANES).mul(dScale).add(scale);
      re2.mul(amplitude).intoArray(gains, row + j + 2 * LANES);
      im2.mul(amplitude).intoArray(gains, row + j + 2 * LANES + IMAGINARY);
    }
  }

  private static float[] numbers() {
    float[] numbers = new float[MAX_BLOCKS];
    for (int j = 0; j < MAX_BLOCKS; j++) {
      numbers[j] = j;
    }
    return numbers;
  }
}
