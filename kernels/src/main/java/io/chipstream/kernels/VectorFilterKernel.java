package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * {@link FilterKernel} on the Vector API, with eight sums in registers, and its loads in the order
 * that {@link VectorLinkKernel} explains.
 */
final class VectorFilterKernel implements FilterKernel {
  /**
   * Fused and plain arithmetic round differently, so the scalar tail starts at a multiple of this
   * at any width.
   */
  private static final int WHOLE = 64;

  private final ScalarFilterKernel tail = new ScalarFilterKernel();

  @Override
  public void addFiltered(
      FilterTaps taps,
      float[] re,
      float[] im,
      int start,
      float[] outRe,
      float[] outIm,
      int outStart,
      int count) {
    int whole = count - count % WHOLE;
    if (taps.count == 1) {
      // As when every delay is whole chips. A tile would cost more to set up than to sum.
      addTap(re, start + taps.offsets[0], taps.weights[0], outRe, outStart, whole);
      addTap(im, start + taps.offsets[0], taps.weights[0], outIm, outStart, whole);
    } else {
      for (int i = 0; i < whole; i += 4 * LANES) {
        addTile(taps, re, im, start + i, outRe, outIm, outStart + i);
      }
    }
    if (whole < count) {
      tail.addFiltered(taps, re, im, start + whole, outRe, outIm, outStart + whole, count - whole);
    }
  }

  private static void addTap(
      float[] values, int start, float weight, float[] out, int outStart, int count) {
    FloatVector weights = FloatVector.broadcast(FLOATS, weight);
    for (int i = 0; i < count; i += LANES) {
      FloatVector sum = FloatVector.fromArray(FLOATS, out, outStart + i);
      FloatVector.fromArray(FLOATS, values, start + i)
          .fma(weights, sum)
          .intoArray(out, outStart + i);
    }
  }

  private static void addTile(
      FilterTaps taps, float[] re, float[] im, int start, float[] outRe, float[] outIm, int at) {
    FloatVector re0 = FloatVector.fromArray(FLOATS, outRe, at);
    FloatVector re1 = FloatVector.fromArray(FLOATS, outRe, at + LANES);
    FloatVector re2 = FloatVector.fromArray(FLOATS, outRe, at + 2 * LANES);
    FloatVector re3 = FloatVector.fromArray(FLOATS, outRe, at + 3 * LANES);
    FloatVector im0 = FloatVector.fromArray(FLOATS, outIm, at);
    FloatVector im1 = FloatVector.fromArray(FLOATS, outIm, at + LANES);
    FloatVector im2 = FloatVector.fromArray(FLOATS, outIm, at + 2 * LANES);
    FloatVector im3 = FloatVector.fromArray(FLOATS, outIm, at + 3 * LANES);
    for (int tap = 0; tap < taps.count; tap++) {
      int before = start + taps.offsets[tap] - 1;
      FloatVector weight = FloatVector.broadcast(FLOATS, taps.weights[tap]);
      re0 = FloatVector.fromArray(FLOATS, re, before + 1).fma(weight, re0);
      re3 = FloatVector.fromArray(FLOATS, re, before + 1 + 3 * LANES).fma(weight, re3);
      re1 = FloatVector.fromArray(FLOATS, re, before + 1 + LANES).fma(weight, re1);
      re2 = FloatVector.fromArray(FLOATS, re, before + 1 + 2 * LANES).fma(weight, re2);
      im0 = FloatVector.fromArray(FLOATS, im, before + 1).fma(weight, im0);
      im3 = FloatVector.fromArray(FLOATS, im, before + 1 + 3 * LANES).fma(weight, im3);
      im1 = FloatVector.fromArray(FLOATS, im, before + 1 + LANES).fma(weight, im1);
      im2 = FloatVector.fromArray(FLOATS, im, before + 1 + 2 * LANES).fma(weight, im2);
    }
    re0.intoArray(outRe, at);
    re1.intoArray(outRe, at + LANES);
    re2.intoArray(outRe, at + 2 * LANES);
    re3.intoArray(outRe, at + 3 * LANES);
    im0.intoArray(outIm, at);
    im1.intoArray(outIm, at + LANES);
    im2.intoArray(outIm, at + 2 * LANES);
    im3.intoArray(outIm, at + 3 * LANES);
  }
}
