package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;
import static io.chipstream.kernels.ScalarPolarKernel.COS_10;
import static io.chipstream.kernels.ScalarPolarKernel.COS_12;
import static io.chipstream.kernels.ScalarPolarKernel.COS_2;
import static io.chipstream.kernels.ScalarPolarKernel.COS_4;
import static io.chipstream.kernels.ScalarPolarKernel.COS_6;
import static io.chipstream.kernels.ScalarPolarKernel.COS_8;
import static io.chipstream.kernels.ScalarPolarKernel.HALF_TURN;
import static io.chipstream.kernels.ScalarPolarKernel.LN_2;
import static io.chipstream.kernels.ScalarPolarKernel.MANTISSA_BITS;
import static io.chipstream.kernels.ScalarPolarKernel.MIX_1;
import static io.chipstream.kernels.ScalarPolarKernel.MIX_2;
import static io.chipstream.kernels.ScalarPolarKernel.QUARTER_TURN;
import static io.chipstream.kernels.ScalarPolarKernel.RADIANS;
import static io.chipstream.kernels.ScalarPolarKernel.ROOT_HALF_BITS;
import static io.chipstream.kernels.ScalarPolarKernel.SIN_11;
import static io.chipstream.kernels.ScalarPolarKernel.SIN_3;
import static io.chipstream.kernels.ScalarPolarKernel.SIN_5;
import static io.chipstream.kernels.ScalarPolarKernel.SIN_7;
import static io.chipstream.kernels.ScalarPolarKernel.SIN_9;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * {@link PolarKernel} on the Vector API. It gives the scalar kernel's bits, step for step. The work
 * is cut into loops that stay under the size that {@link Lanes} warns of.
 */
final class VectorPolarKernel implements PolarKernel {
  private static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);
  private static final IntVector ONE_BITS = IntVector.broadcast(INTS, Float.floatToRawIntBits(1));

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
    int whole = FLOATS.loopBound(count);
    runApart(
        () -> addCosines(re, im, angles, outRe, startRe, outIm, startIm, whole),
        () -> addSines(re, im, angles, outRe, startRe, outIm, startIm, whole),
        () ->
            ScalarPolarKernel.addTurnedFrom(
                whole, re, im, angles, outRe, startRe, outIm, startIm, count));
  }

  @Override
  public void drawGaussian(long key, float rms, float[] radii, int[] angles, int count) {
    int whole = FLOATS.loopBound(count);
    runApart(
        () -> drawUniform((int) key, (int) (key >>> 32), radii, angles, whole),
        () -> toRadii(radii, rms, whole),
        () -> ScalarPolarKernel.drawGaussianFrom(whole, key, rms, radii, angles, count));
  }

  @Override
  public void toCartesian(
      float[] radii, int[] angles, float[] re, float[] im, int start, int count) {
    int whole = FLOATS.loopBound(count);
    runApart(
        () -> foldToRight(radii, angles, re, im, start, whole),
        () -> toCartesianInPlace(re, im, start, whole),
        () -> ScalarPolarKernel.toCartesianFrom(whole, radii, angles, re, im, start, count));
  }

  /** A call with three targets or more is never inlined, so the compiler cannot join the loops. */
  private static void runApart(Runnable... loops) {
    for (Runnable loop : loops) {
      loop.run();
    }
  }

  private static void addCosines(
      float[] re,
      float[] im,
      int[] angles,
      float[] outRe,
      int startRe,
      float[] outIm,
      int startIm,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector angle = IntVector.fromArray(INTS, angles, i);
      IntVector left = angle.add(QUARTER_TURN).and(HALF_TURN);
      FloatVector x = ((FloatVector) angle.lanewise(XOR, left).convert(I2F, 0)).mul(RADIANS);
      FloatVector s = x.mul(x);
      FloatVector cos = s.mul(COS_12).add(COS_10).mul(s).add(COS_8).mul(s).add(COS_6);
      cos = cos.mul(s).add(COS_4).mul(s).add(COS_2).mul(s).add(1);
      cos = cos.mul(left.or(ONE_BITS).reinterpretAsFloats());
      FloatVector sumRe = FloatVector.fromArray(FLOATS, outRe, startRe + i);
      sumRe.add(FloatVector.fromArray(FLOATS, re, i).mul(cos)).intoArray(outRe, startRe + i);
      FloatVector sumIm = FloatVector.fromArray(FLOATS, outIm, startIm + i);
      sumIm.add(FloatVector.fromArray(FLOATS, im, i).mul(cos)).intoArray(outIm, startIm + i);
    }
  }

  private static void addSines(
      float[] re,
      float[] im,
      int[] angles,
      float[] outRe,
      int startRe,
      float[] outIm,
      int startIm,
      int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector angle = IntVector.fromArray(INTS, angles, i);
      IntVector left = angle.add(QUARTER_TURN).and(HALF_TURN);
      FloatVector x = ((FloatVector) angle.lanewise(XOR, left).convert(I2F, 0)).mul(RADIANS);
      FloatVector s = x.mul(x);
      FloatVector sin = s.mul(SIN_11).add(SIN_9).mul(s).add(SIN_7).mul(s).add(SIN_5);
      sin = sin.mul(s).add(SIN_3).mul(s).add(1);
      sin = sin.mul(x.mul(left.or(ONE_BITS).reinterpretAsFloats()));
      FloatVector sumRe = FloatVector.fromArray(FLOATS, outRe, startRe + i);
      sumRe.sub(FloatVector.fromArray(FLOATS, im, i).mul(sin)).intoArray(outRe, startRe + i);
      FloatVector sumIm = FloatVector.fromArray(FLOATS, outIm, startIm + i);
      sumIm.add(FloatVector.fromArray(FLOATS, re, i).mul(sin)).intoArray(outIm, startIm + i);
    }
  }

  /** Gives each value an angle in the right half of the circle, in radians, and a signed radius. */
  private static void foldToRight(
      float[] radii, int[] angles, float[] signed, float[] radians, int start, int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector angle = IntVector.fromArray(INTS, angles, i);
      IntVector left = angle.add(QUARTER_TURN).and(HALF_TURN);
      FloatVector x = (FloatVector) angle.lanewise(XOR, left).convert(I2F, 0);
      FloatVector sign = left.or(ONE_BITS).reinterpretAsFloats();
      FloatVector.fromArray(FLOATS, radii, i).mul(sign).intoArray(signed, start + i);
      x.mul(RADIANS).intoArray(radians, start + i);
    }
  }

  private static void toCartesianInPlace(float[] radii, float[] radians, int start, int count) {
    for (int i = start; i < start + count; i += LANES) {
      FloatVector radius = FloatVector.fromArray(FLOATS, radii, i);
      FloatVector x = FloatVector.fromArray(FLOATS, radians, i);
      FloatVector s = x.mul(x);
      FloatVector cos = s.mul(COS_12).add(COS_10).mul(s).add(COS_8).mul(s).add(COS_6);
      FloatVector sin = s.mul(SIN_11).add(SIN_9).mul(s).add(SIN_7).mul(s).add(SIN_5);
      cos.mul(s).add(COS_4).mul(s).add(COS_2).mul(s).add(1).mul(radius).intoArray(radii, i);
      sin.mul(s).add(SIN_3).mul(s).add(1).mul(x).mul(radius).intoArray(radians, i);
    }
  }

  private static void drawUniform(int low, int high, float[] uniform, int[] angles, int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector counter = LANE_NUMBERS.add(i + low);
      counter = counter.lanewise(XOR, counter.lanewise(LSHR, 16)).mul(MIX_1);
      counter = counter.lanewise(XOR, counter.lanewise(LSHR, 13)).mul(MIX_2);
      counter = counter.lanewise(XOR, counter.lanewise(LSHR, 16));
      IntVector u = counter.lanewise(XOR, high);
      u = u.lanewise(XOR, u.lanewise(LSHR, 16)).mul(MIX_1);
      u = u.lanewise(XOR, u.lanewise(LSHR, 13)).mul(MIX_2);
      u = u.lanewise(XOR, u.lanewise(LSHR, 16)).lanewise(LSHR, 1);
      ((FloatVector) u.convert(I2F, 0)).add(0.5f).mul(0x1p-31f).intoArray(uniform, i);
      IntVector angle = counter.mul(MIX_1).add(high);
      angle = angle.lanewise(XOR, angle.lanewise(LSHR, 16)).mul(MIX_1);
      angle = angle.lanewise(XOR, angle.lanewise(LSHR, 13)).mul(MIX_2);
      angle.lanewise(XOR, angle.lanewise(LSHR, 16)).intoArray(angles, i);
    }
  }

  private static void toRadii(float[] values, float rms, int count) {
    for (int i = 0; i < count; i += LANES) {
      IntVector bits = FloatVector.fromArray(FLOATS, values, i).reinterpretAsInts();
      IntVector exponent = bits.sub(ROOT_HALF_BITS).lanewise(ASHR, MANTISSA_BITS);
      FloatVector m = bits.sub(exponent.lanewise(LSHL, MANTISSA_BITS)).reinterpretAsFloats();
      FloatVector z = m.sub(1).div(m.add(1));
      FloatVector s = z.mul(z);
      FloatVector log = s.mul(2f / 7).add(2f / 5).mul(s).add(2f / 3).mul(s).add(2).mul(z);
      FloatVector minusLog = ((FloatVector) exponent.convert(I2F, 0)).mul(-LN_2).sub(log);
      minusLog.sqrt().mul(rms).intoArray(values, i);
    }
  }
}
