package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vectors of every kernel.
 *
 * <p>All have one width. The compiler learns a vector's type from what the Vector API's own methods
 * have seen, so with two widths in one JVM it boxes them. That width is at most 256 bits: most
 * loads are unaligned, and with 512 bits each of those straddles two cache lines.
 *
 * <p>Past some 45 vector operations in one compiled method, Java 17's compiler may lose track of a
 * vector's type. It then boxes the vector, in some runs and not in others, at many times the cost.
 */
final class Lanes {

  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.vectorBitSize() > 256
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;
  static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  static final int LANES = FLOATS.length();

  private Lanes() {}
}
