package io.chipstream.kernels;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vectors of the radio channel's kernels.
 *
 * <p>Fused and plain arithmetic round differently, so a loop must hand over to its scalar tail at
 * the same place whatever the width: at a multiple of {@link #WIDEST}, not of {@link #LANES}.
 *
 * <p>Past some 45 vector operations in one compiled method, Java 17's compiler may lose track of a
 * vector's type. It then boxes the vector, in some runs and not in others, at many times the cost.
 */
final class Lanes {
  static final int WIDEST = 16;
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > WIDEST
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  static final int LANES = FLOATS.length();

  private Lanes() {}
}
