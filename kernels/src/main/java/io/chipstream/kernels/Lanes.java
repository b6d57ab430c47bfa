package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vectors of every kernel.
 *
 * <p>All have one width. The compiler learns a vector's type from what the Vector API's own methods
 * have seen, so with two widths in one JVM it boxes them. That width is at most {@link
 * SearchKernel#RUN} values, the partial sums that a kernel keeps at any width.
 *
 * <p>Past some 45 vector operations in one compiled method, Java 17's compiler may lose track of a
 * vector's type. It then boxes the vector, in some runs and not in others, at many times the cost.
 */
final class Lanes {
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > SearchKernel.RUN
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  static final int LANES = FLOATS.length();

  /** The JVM starts to note a method's types after some 500 calls. */
  private static final int CALLS = 1024;

  static {
    showTypes();
  }

  private Lanes() {}

  /**
   * A kernel may be compiled after two calls. The methods that kernels call before and after their
   * loops must have seen a vector by then.
   */
  private static void showTypes() {
    float[] floats = new float[LANES];
    int[] ints = new int[LANES];
    for (int call = 0; call < CALLS; call++) {
      FloatVector zero = FloatVector.fromArray(FLOATS, floats, 0);
      zero.mul(1).add(1).mul(zero).add(zero).intoArray(floats, 0);
      zero.reinterpretAsInts().intoArray(ints, 0);
    }
  }
}
