package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;
import static io.chipstream.kernels.ScalarScanKernel.ROUNDER;
import static io.chipstream.kernels.ScalarScanKernel.ROUNDER_BITS;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** {@link ScanKernel} on the Vector API. */
final class VectorScanKernel implements ScanKernel {
  /** The sums that stay in registers while the offsets go by: eight vectors. */
  private static final int STRIP = 8 * LANES;

  private final ScalarScanKernel scalar = new ScalarScanKernel();

  @Override
  public void pack(float[] re, float[] im, float[] gains, float[] powers, int[] packed, int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector gain = FloatVector.broadcast(FLOATS, gains[i / BLOCK]);
      FloatVector x = FloatVector.fromArray(FLOATS, re, i).mul(gain);
      FloatVector y = FloatVector.fromArray(FLOATS, im, i).mul(gain);
      x.mul(x).add(y.mul(y)).intoArray(powers, i);
      IntVector high = x.add(ROUNDER).reinterpretAsInts().lanewise(LSHL, 16);
      high.add(y.add(ROUNDER).reinterpretAsInts().sub(ROUNDER_BITS)).intoArray(packed, i);
    }
  }

  @Override
  public void sumQuads(int[] packed, int[] quads, int count) {
    sumQuadsAndNegatives(packed, 1, quads, 0, count);
    sumQuadsAndNegatives(packed, -1, quads, 2, count);
  }

  /** Makes the four patterns that share the first two signs, and their opposites. */
  private static void sumQuadsAndNegatives(
      int[] packed, int secondSign, int[] quads, int pattern, int count) {
    int row = pattern * count;
    int opposite = (3 - pattern) * count;
    for (int i = 0; i < count; i += LANES) {
      IntVector second = IntVector.fromArray(INTS, packed, i + 1).mul(secondSign);
      IntVector head = IntVector.fromArray(INTS, packed, i).add(second);
      IntVector third = IntVector.fromArray(INTS, packed, i + 2);
      IntVector fourth = IntVector.fromArray(INTS, packed, i + 3);
      IntVector sum = third.add(fourth);
      IntVector difference = third.sub(fourth);
      head.add(sum).intoArray(quads, row + i);
      head.sub(difference).intoArray(quads, row + 4 * count + i);
      head.add(difference).intoArray(quads, row + 8 * count + i);
      head.sub(sum).intoArray(quads, row + 12 * count + i);
      head = IntVector.zero(INTS).sub(head);
      head.add(sum).intoArray(quads, opposite + i);
      head.sub(difference).intoArray(quads, opposite + 4 * count + i);
      head.add(difference).intoArray(quads, opposite + 8 * count + i);
      head.sub(sum).intoArray(quads, opposite + 12 * count + i);
    }
  }

  @Override
  public void sumRuns(int[] values, int[] offsets, int[] sums, int at, int count) {
    int next = 0;
    for (; next + STRIP <= count; next += STRIP) {
      sumStrip(values, next, offsets, sums, at + next);
    }
    for (; next + STRIP / 2 <= count; next += STRIP / 2) {
      sumHalfStrip(values, next, offsets, sums, at + next);
    }
    for (; next < count; next += LANES) {
      IntVector sum = IntVector.zero(INTS);
      for (int offset : offsets) {
        sum = sum.add(IntVector.fromArray(INTS, values, next + offset));
      }
      sum.intoArray(sums, at + next);
    }
  }

  private static void sumStrip(int[] values, int start, int[] offsets, int[] sums, int at) {
    IntVector a = IntVector.zero(INTS);
    IntVector b = a;
    IntVector c = a;
    IntVector d = a;
    IntVector e = a;
    IntVector f = a;
    IntVector g = a;
    IntVector h = a;
    for (int offset : offsets) {
      // In this form and order the compiler checks fewer bounds; see VectorLinkKernel.
      int before = start + offset - 1;
      a = a.add(IntVector.fromArray(INTS, values, before + 1));
      h = h.add(IntVector.fromArray(INTS, values, before + 1 + 7 * LANES));
      b = b.add(IntVector.fromArray(INTS, values, before + 1 + LANES));
      c = c.add(IntVector.fromArray(INTS, values, before + 1 + 2 * LANES));
      d = d.add(IntVector.fromArray(INTS, values, before + 1 + 3 * LANES));
      e = e.add(IntVector.fromArray(INTS, values, before + 1 + 4 * LANES));
      f = f.add(IntVector.fromArray(INTS, values, before + 1 + 5 * LANES));
      g = g.add(IntVector.fromArray(INTS, values, before + 1 + 6 * LANES));
    }
    a.intoArray(sums, at);
    b.intoArray(sums, at + LANES);
    c.intoArray(sums, at + 2 * LANES);
    d.intoArray(sums, at + 3 * LANES);
    e.intoArray(sums, at + 4 * LANES);
    f.intoArray(sums, at + 5 * LANES);
    g.intoArray(sums, at + 6 * LANES);
    h.intoArray(sums, at + 7 * LANES);
  }

  private static void sumHalfStrip(int[] values, int start, int[] offsets, int[] sums, int at) {
    IntVector a = IntVector.zero(INTS);
    IntVector b = a;
    IntVector c = a;
    IntVector d = a;
    for (int offset : offsets) {
      int before = start + offset - 1;
      a = a.add(IntVector.fromArray(INTS, values, before + 1));
      d = d.add(IntVector.fromArray(INTS, values, before + 1 + 3 * LANES));
      b = b.add(IntVector.fromArray(INTS, values, before + 1 + LANES));
      c = c.add(IntVector.fromArray(INTS, values, before + 1 + 2 * LANES));
    }
    a.intoArray(sums, at);
    b.intoArray(sums, at + LANES);
    c.intoArray(sums, at + 2 * LANES);
    d.intoArray(sums, at + 3 * LANES);
  }

  @Override
  public int sumSigned(int[] values, int[] signs, int start, int count) {
    IntVector sum = IntVector.zero(INTS);
    for (int i = start; i < start + count; i += LANES) {
      sum = sum.add(IntVector.fromArray(INTS, values, i).mul(IntVector.fromArray(INTS, signs, i)));
    }
    return sum.reduceLanes(ADD);
  }

  @Override
  public void addProducts(
      int[] packed, int pieces, float[] weights, float[] target, int at, int stride, int count) {
    if (pieces == 2) {
      addProductsOfTwo(packed, weights, target, at, stride, count);
      return;
    }
    addPowers(packed, pieces, weights, target, at, count);
    for (int apart = 1; apart < pieces; apart++) {
      int row = at + (2 * apart - 1) * stride;
      addProductsApart(packed, pieces, apart, weights, target, row, stride, count);
    }
  }

  private static void addProductsOfTwo(
      int[] packed, float[] weights, float[] target, int at, int stride, int count) {
    int reAt = at + stride;
    int imAt = at + 2 * stride;
    for (int i = 0; i < count; i += LANES) {
      IntVector first = IntVector.fromArray(INTS, packed, i);
      IntVector second = IntVector.fromArray(INTS, packed, count + i);
      FloatVector u = (FloatVector) first.convert(I2F, 0);
      FloatVector v = (FloatVector) first.lanewise(LSHL, 16).convert(I2F, 0);
      FloatVector x = (FloatVector) second.convert(I2F, 0);
      FloatVector y = (FloatVector) second.lanewise(LSHL, 16).convert(I2F, 0);
      FloatVector weight = FloatVector.fromArray(FLOATS, weights, i);
      FloatVector power = u.mul(u).add(v.mul(v)).add(x.mul(x).add(y.mul(y))).mul(weight);
      FloatVector re = x.mul(u).add(y.mul(v)).mul(weight);
      FloatVector im = y.mul(u).sub(x.mul(v)).mul(weight);
      power.add(FloatVector.fromArray(FLOATS, target, at + i)).intoArray(target, at + i);
      re.add(FloatVector.fromArray(FLOATS, target, reAt + i)).intoArray(target, reAt + i);
      im.add(FloatVector.fromArray(FLOATS, target, imAt + i)).intoArray(target, imAt + i);
    }
  }

  private static void addPowers(
      int[] packed, int pieces, float[] weights, float[] target, int at, int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector power = FloatVector.zero(FLOATS);
      for (int from = i; from < pieces * count; from += count) {
        IntVector piece = IntVector.fromArray(INTS, packed, from);
        FloatVector x = (FloatVector) piece.convert(I2F, 0);
        FloatVector y = (FloatVector) piece.lanewise(LSHL, 16).convert(I2F, 0);
        power = power.add(x.mul(x).add(y.mul(y)));
      }
      power
          .mul(FloatVector.fromArray(FLOATS, weights, i))
          .add(FloatVector.fromArray(FLOATS, target, at + i))
          .intoArray(target, at + i);
    }
  }

  private static void addProductsApart(
      int[] packed,
      int pieces,
      int apart,
      float[] weights,
      float[] target,
      int at,
      int stride,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      FloatVector re = FloatVector.zero(FLOATS);
      FloatVector im = re;
      for (int from = i; from < (pieces - apart) * count; from += count) {
        IntVector first = IntVector.fromArray(INTS, packed, from);
        IntVector second = IntVector.fromArray(INTS, packed, from + apart * count);
        FloatVector u = (FloatVector) first.convert(I2F, 0);
        FloatVector v = (FloatVector) first.lanewise(LSHL, 16).convert(I2F, 0);
        FloatVector x = (FloatVector) second.convert(I2F, 0);
        FloatVector y = (FloatVector) second.lanewise(LSHL, 16).convert(I2F, 0);
        re = re.add(x.mul(u).add(y.mul(v)));
        im = im.add(y.mul(u).sub(x.mul(v)));
      }
      FloatVector weight = FloatVector.fromArray(FLOATS, weights, i);
      re.mul(weight).add(FloatVector.fromArray(FLOATS, target, at + i)).intoArray(target, at + i);
      im.mul(weight)
          .add(FloatVector.fromArray(FLOATS, target, at + stride + i))
          .intoArray(target, at + stride + i);
    }
  }

  @Override
  public int firstAbove(float[] values, int from, int to, float threshold) {
    int i = from;
    while (i <= to - LANES
        && !FloatVector.fromArray(FLOATS, values, i).compare(GT, threshold).anyTrue()) {
      i += LANES;
    }
    return scalar.firstAbove(values, i, to, threshold);
  }
}
