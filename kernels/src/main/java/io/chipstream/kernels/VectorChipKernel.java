package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;

/** {@link ChipKernel} on the Vector API. It gives the scalar kernel's bits. */
final class VectorChipKernel implements ChipKernel {
  // Separate constants, not an array: the compiler folds only these.
  private static final VectorShuffle<Float> SWAP_8 = swap(8);
  private static final VectorShuffle<Float> SWAP_4 = swap(4);
  private static final VectorShuffle<Float> SWAP_2 = swap(2);
  private static final VectorShuffle<Float> SWAP_1 = swap(1);
  private static final FloatVector SIGN_8 = sign(8);
  private static final FloatVector SIGN_4 = sign(4);
  private static final FloatVector SIGN_2 = sign(2);
  private static final FloatVector SIGN_1 = sign(1);

  private final ScalarChipKernel tail = new ScalarChipKernel();

  @Override
  public void mapQpsk16(int[] words, float[] axes, float[] values, int start, int count) {
    for (int m = 0; m < count; m += 16) {
      for (int stream = 0; stream < 16; stream += LANES) {
        mapWord(
            words,
            m + stream,
            axes,
            stream,
            values,
            start + 16 * m + stream,
            Math.min(16, count - m));
      }
    }
  }

  /** A bit that is shifted to the top of its word is the sign bit of a float. */
  private static void mapWord(
      int[] words, int word, float[] axes, int stream, float[] values, int start, int count) {
    IntVector first = FloatVector.fromArray(FLOATS, axes, stream).reinterpretAsInts();
    IntVector second = FloatVector.fromArray(FLOATS, axes, 16 + stream).reinterpretAsInts();
    IntVector bits = IntVector.fromArray(INTS, words, word);
    for (int m = 0; m < count; m++) {
      IntVector a = bits.and(Integer.MIN_VALUE).lanewise(XOR, first);
      IntVector b = bits.add(bits).and(Integer.MIN_VALUE).lanewise(XOR, second);
      bits = bits.lanewise(LSHL, 2);
      a.reinterpretAsFloats().add(b.reinterpretAsFloats()).intoArray(values, start + 16 * m);
    }
  }

  @Override
  public void hadamard16(float[] re, float[] im, int start, int count) {
    if (LANES == 16) {
      transformPairs(re, start, im, start, count);
    } else {
      transform(re, start, count);
      transform(im, start, count);
    }
  }

  private static void transform(float[] values, int start, int count) {
    for (int stride = 8; stride > LANES; stride /= 2) {
      butterfliesBetweenVectors(values, start, count, stride);
    }
    transformPairs(values, start, values, start + LANES, count);
  }

  /**
   * Takes two vectors at a time, since each use of a shuffle after a store checks it anew. They are
   * the two parts where one holds a whole run, and otherwise the two halves of a butterfly.
   */
  private static void transformPairs(float[] xs, int xStart, float[] ys, int yStart, int count) {
    for (int i = 0; i < count; i += LANES == 16 ? LANES : 2 * LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, xs, xStart + i);
      FloatVector y = FloatVector.fromArray(FLOATS, ys, yStart + i);
      if (LANES == 16) {
        x = x.fma(SIGN_8, x.rearrange(SWAP_8));
        y = y.fma(SIGN_8, y.rearrange(SWAP_8));
      } else {
        FloatVector sum = x.add(y);
        y = x.sub(y);
        x = sum;
      }
      if (LANES > 4) {
        x = x.fma(SIGN_4, x.rearrange(SWAP_4));
        y = y.fma(SIGN_4, y.rearrange(SWAP_4));
      }
      if (LANES > 2) {
        x = x.fma(SIGN_2, x.rearrange(SWAP_2));
        y = y.fma(SIGN_2, y.rearrange(SWAP_2));
      }
      x = x.fma(SIGN_1, x.rearrange(SWAP_1));
      y = y.fma(SIGN_1, y.rearrange(SWAP_1));
      x.intoArray(xs, xStart + i);
      y.intoArray(ys, yStart + i);
    }
  }

  private static void butterfliesBetweenVectors(float[] values, int start, int count, int stride) {
    for (int run = start; run < start + count; run += 2 * stride) {
      for (int i = run; i < run + stride; i += LANES) {
        FloatVector a = FloatVector.fromArray(FLOATS, values, i);
        FloatVector b = FloatVector.fromArray(FLOATS, values, i + stride);
        a.add(b).intoArray(values, i);
        a.sub(b).intoArray(values, i + stride);
      }
    }
  }

  @Override
  public void multiply(float[] re, float[] im, int start, int count, float[] byRe, float[] byIm) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector a = FloatVector.fromArray(FLOATS, re, start + i);
      FloatVector b = FloatVector.fromArray(FLOATS, im, start + i);
      FloatVector c = FloatVector.fromArray(FLOATS, byRe, i);
      FloatVector d = FloatVector.fromArray(FLOATS, byIm, i);
      a.mul(c).sub(b.mul(d)).intoArray(re, start + i);
      a.mul(d).add(b.mul(c)).intoArray(im, start + i);
    }
    ScalarChipKernel.multiplyFrom(whole, re, im, start, count, byRe, byIm);
  }

  @Override
  public void addScaled(
      float[] source, int sourceStart, float scale, float[] target, int targetStart, int count) {
    int whole = FLOATS.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector.fromArray(FLOATS, source, sourceStart + i)
          .mul(scale)
          .add(FloatVector.fromArray(FLOATS, target, targetStart + i))
          .intoArray(target, targetStart + i);
    }
    tail.addScaled(source, sourceStart + whole, scale, target, targetStart + whole, count - whole);
  }

  private static VectorShuffle<Float> swap(int stride) {
    return VectorShuffle.fromOp(FLOATS, lane -> (lane ^ stride) % LANES);
  }

  private static FloatVector sign(int stride) {
    float[] signs = new float[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      signs[lane] = (lane & stride) == 0 ? 1 : -1;
    }
    return FloatVector.fromArray(FLOATS, signs, 0);
  }
}
