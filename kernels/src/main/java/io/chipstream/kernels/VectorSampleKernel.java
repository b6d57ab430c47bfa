package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.FLOATS;
import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/** {@link SampleKernel} on the Vector API. It gives the scalar kernel's bytes. */
final class VectorSampleKernel implements SampleKernel {

  /**
   * Adding this rounds a small value and leaves it in the sum's low bits. Java 17 has no fast
   * conversion of float vectors to integers.
   */
  private static final float ROUNDER = 0x1.8p23f;

  private static final int LOWEST = Float.floatToRawIntBits(ROUNDER + Short.MIN_VALUE);
  private static final int RUN = 512;

  private final ScalarSampleKernel careful = new ScalarSampleKernel();

  @Override
  public int packShorts(
      float[] re, float[] im, int start, int count, float scale, byte[] bytes, int offset) {
    int clipped = 0;
    for (int done = 0; done < count; done += RUN) {
      int run = Math.min(RUN, count - done);
      if (run < RUN || !packRun(re, im, start + done, scale, bytes, offset + 4 * done)) {
        clipped += careful.packShorts(re, im, start + done, run, scale, bytes, offset + 4 * done);
      }
    }
    return clipped;
  }

  /** Returns false, leaving wrong bytes, if a sample needs saturating. */
  private static boolean packRun(
      float[] re, float[] im, int start, float scale, byte[] bytes, int offset) {
    IntVector overflow = IntVector.zero(INTS);
    for (int n = 0; n < RUN; n += LANES) {
      FloatVector x = FloatVector.fromArray(FLOATS, re, start + n);
      FloatVector y = FloatVector.fromArray(FLOATS, im, start + n);
      IntVector i = x.mul(scale).add(ROUNDER).reinterpretAsInts();
      IntVector q = y.mul(scale).add(ROUNDER).reinterpretAsInts();
      overflow = overflow.or(i.sub(LOWEST)).or(q.sub(LOWEST));
      IntVector pairs = i.and(0xFFFF).or(q.lanewise(VectorOperators.LSHL, 16));
      pairs.reinterpretAsBytes().intoArray(bytes, offset + 4 * n);
    }
    return overflow.reduceLanes(VectorOperators.OR) >>> 16 == 0;
  }
}
