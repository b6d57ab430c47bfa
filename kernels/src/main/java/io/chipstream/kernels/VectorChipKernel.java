package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** {@link ChipKernel} on the Vector API. It gives the scalar kernel's bits. */
final class VectorChipKernel implements ChipKernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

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
  public void hadamard16(float[] values, int start, int count) {
    for (int stride = 8; stride >= LANES; stride /= 2) {
      butterfliesBetweenVectors(values, start, count, stride);
    }
    for (int i = start; i < start + count; i += LANES) {
      FloatVector x = FloatVector.fromArray(SPECIES, values, i);
      if (LANES > 8) {
        x = x.mul(SIGN_8).add(x.rearrange(SWAP_8));
      }
      if (LANES > 4) {
        x = x.mul(SIGN_4).add(x.rearrange(SWAP_4));
      }
      if (LANES > 2) {
        x = x.mul(SIGN_2).add(x.rearrange(SWAP_2));
      }
      x.mul(SIGN_1).add(x.rearrange(SWAP_1)).intoArray(values, i);
    }
  }

  private static void butterfliesBetweenVectors(float[] values, int start, int count, int stride) {
    for (int run = start; run < start + count; run += 2 * stride) {
      for (int i = run; i < run + stride; i += LANES) {
        FloatVector a = FloatVector.fromArray(SPECIES, values, i);
        FloatVector b = FloatVector.fromArray(SPECIES, values, i + stride);
        a.add(b).intoArray(values, i);
        a.sub(b).intoArray(values, i + stride);
      }
    }
  }

  @Override
  public void multiply(float[] re, float[] im, int start, int count, float[] byRe, float[] byIm) {
    int whole = SPECIES.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector a = FloatVector.fromArray(SPECIES, re, start + i);
      FloatVector b = FloatVector.fromArray(SPECIES, im, start + i);
      FloatVector c = FloatVector.fromArray(SPECIES, byRe, i);
      FloatVector d = FloatVector.fromArray(SPECIES, byIm, i);
      a.mul(c).sub(b.mul(d)).intoArray(re, start + i);
      a.mul(d).add(b.mul(c)).intoArray(im, start + i);
    }
    ScalarChipKernel.multiplyFrom(whole, re, im, start, count, byRe, byIm);
  }

  @Override
  public void addScaled(
      float[] source, int sourceStart, float scale, float[] target, int targetStart, int count) {
    int whole = SPECIES.loopBound(count);
    for (int i = 0; i < whole; i += LANES) {
      FloatVector.fromArray(SPECIES, source, sourceStart + i)
          .mul(scale)
          .add(FloatVector.fromArray(SPECIES, target, targetStart + i))
          .intoArray(target, targetStart + i);
    }
    tail.addScaled(source, sourceStart + whole, scale, target, targetStart + whole, count - whole);
  }

  private static VectorShuffle<Float> swap(int stride) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ stride) % LANES);
  }

  private static FloatVector sign(int stride) {
    float[] signs = new float[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      signs[lane] = (lane & stride) == 0 ? 1 : -1;
    }
    return FloatVector.fromArray(SPECIES, signs, 0);
  }
}
