package io.chipstream.kernels;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link TurboKernel} on the Vector API, with one window in each lane. No method takes or returns a
 * vector: where the compiler fails to inline one, it boxes them.
 */
final class VectorTurboKernel implements TurboKernel {
  private static final VectorSpecies<Integer> SPECIES =
      IntVector.SPECIES_PREFERRED.length() > WINDOWS
          ? IntVector.SPECIES_512
          : IntVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int HALF = STEP / 2;

  @Override
  public void forward(int[] inputs, int[] parity, int steps, int windows, int[] alpha) {
    for (int w = 0; w < windows; w += LANES) {
      for (int pair = 0; pair < 4 * steps; pair++) {
        int step = pair >> 2;
        int j = pair & 3;
        IntVector x = IntVector.fromArray(SPECIES, inputs, step * WINDOWS + w);
        IntVector y = IntVector.fromArray(SPECIES, parity, step * WINDOWS + w);
        IntVector branch = x.mul(1 - 2 * (j & 1)).add(y.mul(1 - (j & 2)));
        IntVector even = IntVector.fromArray(SPECIES, alpha, 2 * pair * WINDOWS + w);
        IntVector odd = IntVector.fromArray(SPECIES, alpha, (2 * pair + 1) * WINDOWS + w);
        int next = (step + 1) * STEP + j * WINDOWS + w;
        even.add(branch).max(odd.sub(branch)).intoArray(alpha, next);
        even.sub(branch).max(odd.add(branch)).intoArray(alpha, next + HALF);
      }
    }
  }

  @Override
  public void backward(int[] inputs, int[] parity, int steps, int windows, int[] beta) {
    for (int w = 0; w < windows; w += LANES) {
      for (int pair = 4 * steps - 1; pair >= 0; pair--) {
        int step = pair >> 2;
        int j = pair & 3;
        IntVector x = IntVector.fromArray(SPECIES, inputs, step * WINDOWS + w);
        IntVector y = IntVector.fromArray(SPECIES, parity, step * WINDOWS + w);
        IntVector branch = x.mul(1 - 2 * (j & 1)).add(y.mul(1 - (j & 2)));
        int next = (step + 1) * STEP + j * WINDOWS + w;
        IntVector low = IntVector.fromArray(SPECIES, beta, next);
        IntVector high = IntVector.fromArray(SPECIES, beta, next + HALF);
        low.add(branch).max(high.sub(branch)).intoArray(beta, 2 * pair * WINDOWS + w);
        low.sub(branch).max(high.add(branch)).intoArray(beta, (2 * pair + 1) * WINDOWS + w);
      }
    }
  }

  @Override
  public void extrinsic(int[] parity, int[] alpha, int[] beta, int steps, int windows, int[] out) {
    int[] paths = new int[STEP];
    for (int w = 0; w < windows; w += LANES) {
      for (int step = 0; step < steps; step++) {
        for (int j = 0; j < 4; j++) {
          pairPaths(parity, alpha, beta, step, j, w, paths);
        }
        difference(paths, out, step * WINDOWS + w);
      }
    }
  }

  /** Writes a pair's best path for input 0 to row j, and for input 1 to row j + 4. */
  private static void pairPaths(
      int[] parity, int[] alpha, int[] beta, int step, int j, int w, int[] paths) {
    int at = step * STEP + w;
    IntVector y = IntVector.fromArray(SPECIES, parity, step * WINDOWS + w).mul(1 - (j & 2));
    IntVector even = IntVector.fromArray(SPECIES, alpha, at + 2 * j * WINDOWS);
    IntVector odd = IntVector.fromArray(SPECIES, alpha, at + (2 * j + 1) * WINDOWS);
    IntVector low = IntVector.fromArray(SPECIES, beta, at + STEP + j * WINDOWS);
    IntVector high = IntVector.fromArray(SPECIES, beta, at + STEP + j * WINDOWS + HALF);
    int straight = (j & 1) * HALF;
    even.add(low).max(odd.add(high)).add(y).intoArray(paths, j * WINDOWS + straight);
    even.add(high).max(odd.add(low)).sub(y).intoArray(paths, j * WINDOWS + HALF - straight);
  }

  private static void difference(int[] paths, int[] out, int at) {
    IntVector zero =
        IntVector.fromArray(SPECIES, paths, 0)
            .max(IntVector.fromArray(SPECIES, paths, WINDOWS))
            .max(IntVector.fromArray(SPECIES, paths, 2 * WINDOWS))
            .max(IntVector.fromArray(SPECIES, paths, 3 * WINDOWS));
    IntVector one =
        IntVector.fromArray(SPECIES, paths, HALF)
            .max(IntVector.fromArray(SPECIES, paths, HALF + WINDOWS))
            .max(IntVector.fromArray(SPECIES, paths, HALF + 2 * WINDOWS))
            .max(IntVector.fromArray(SPECIES, paths, HALF + 3 * WINDOWS));
    zero.sub(one).intoArray(out, at);
  }
}
