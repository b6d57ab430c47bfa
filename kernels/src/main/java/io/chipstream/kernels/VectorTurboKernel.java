package io.chipstream.kernels;

import static io.chipstream.kernels.Lanes.INTS;
import static io.chipstream.kernels.Lanes.LANES;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.IntVector;

/**
 * {@link TurboKernel} on the Vector API, with one window in each lane. No method takes or returns a
 * vector: where the compiler fails to inline one, it boxes them.
 */
final class VectorTurboKernel implements TurboKernel {

  private static final int HALF = STEP / 2;

  @Override
  public void forward(int[] inputs, int[] parity, int steps, int windows, int[] alpha) {
    for (int w = 0; w < windows; w += LANES) {
      forwardWindows(inputs, parity, steps, w, alpha);
    }
  }

  /** The metrics stay in registers from step to step. */
  private static void forwardWindows(int[] inputs, int[] parity, int steps, int w, int[] alpha) {
    IntVector s0 = IntVector.fromArray(INTS, alpha, w);
    IntVector s1 = IntVector.fromArray(INTS, alpha, w + WINDOWS);
    IntVector s2 = IntVector.fromArray(INTS, alpha, w + 2 * WINDOWS);
    IntVector s3 = IntVector.fromArray(INTS, alpha, w + 3 * WINDOWS);
    IntVector s4 = IntVector.fromArray(INTS, alpha, w + 4 * WINDOWS);
    IntVector s5 = IntVector.fromArray(INTS, alpha, w + 5 * WINDOWS);
    IntVector s6 = IntVector.fromArray(INTS, alpha, w + 6 * WINDOWS);
    IntVector s7 = IntVector.fromArray(INTS, alpha, w + 7 * WINDOWS);
    for (int step = 0; step < steps; step++) {
      IntVector x = IntVector.fromArray(INTS, inputs, step * WINDOWS + w);
      IntVector y = IntVector.fromArray(INTS, parity, step * WINDOWS + w);
      IntVector sum = x.add(y);
      IntVector difference = x.sub(y);
      IntVector next0 = s0.add(sum).max(s1.sub(sum));
      IntVector next4 = s0.sub(sum).max(s1.add(sum));
      IntVector next5 = s2.add(difference).max(s3.sub(difference));
      s1 = s2.sub(difference).max(s3.add(difference));
      s2 = s4.add(difference).max(s5.sub(difference));
      IntVector next6 = s4.sub(difference).max(s5.add(difference));
      s3 = s6.sub(sum).max(s7.add(sum));
      s7 = s6.add(sum).max(s7.sub(sum));
      s0 = next0;
      s4 = next4;
      s5 = next5;
      s6 = next6;
      int at = (step + 1) * STEP + w;
      s0.intoArray(alpha, at);
      s1.intoArray(alpha, at + WINDOWS);
      s2.intoArray(alpha, at + 2 * WINDOWS);
      s3.intoArray(alpha, at + 3 * WINDOWS);
      s4.intoArray(alpha, at + 4 * WINDOWS);
      s5.intoArray(alpha, at + 5 * WINDOWS);
      s6.intoArray(alpha, at + 6 * WINDOWS);
      s7.intoArray(alpha, at + 7 * WINDOWS);
    }
  }

  @Override
  public void backward(int[] inputs, int[] parity, int steps, int windows, int[] beta) {
    for (int w = 0; w < windows; w += LANES) {
      backwardWindows(inputs, parity, steps, w, beta);
    }
  }

  private static void backwardWindows(int[] inputs, int[] parity, int steps, int w, int[] beta) {
    int end = steps * STEP + w;
    IntVector s0 = IntVector.fromArray(INTS, beta, end);
    IntVector s1 = IntVector.fromArray(INTS, beta, end + WINDOWS);
    IntVector s2 = IntVector.fromArray(INTS, beta, end + 2 * WINDOWS);
    IntVector s3 = IntVector.fromArray(INTS, beta, end + 3 * WINDOWS);
    IntVector s4 = IntVector.fromArray(INTS, beta, end + 4 * WINDOWS);
    IntVector s5 = IntVector.fromArray(INTS, beta, end + 5 * WINDOWS);
    IntVector s6 = IntVector.fromArray(INTS, beta, end + 6 * WINDOWS);
    IntVector s7 = IntVector.fromArray(INTS, beta, end + 7 * WINDOWS);
    for (int step = steps - 1; step >= 0; step--) {
      IntVector x = IntVector.fromArray(INTS, inputs, step * WINDOWS + w);
      IntVector y = IntVector.fromArray(INTS, parity, step * WINDOWS + w);
      IntVector sum = x.add(y);
      IntVector difference = x.sub(y);
      IntVector next1 = s0.sub(sum).max(s4.add(sum));
      s0 = s0.add(sum).max(s4.sub(sum));
      IntVector next2 = s1.sub(difference).max(s5.add(difference));
      IntVector next3 = s1.add(difference).max(s5.sub(difference));
      s4 = s2.add(difference).max(s6.sub(difference));
      s5 = s2.sub(difference).max(s6.add(difference));
      s6 = s3.sub(sum).max(s7.add(sum));
      s7 = s3.add(sum).max(s7.sub(sum));
      s1 = next1;
      s2 = next2;
      s3 = next3;
      int at = step * STEP + w;
      s0.intoArray(beta, at);
      s1.intoArray(beta, at + WINDOWS);
      s2.intoArray(beta, at + 2 * WINDOWS);
      s3.intoArray(beta, at + 3 * WINDOWS);
      s4.intoArray(beta, at + 4 * WINDOWS);
      s5.intoArray(beta, at + 5 * WINDOWS);
      s6.intoArray(beta, at + 6 * WINDOWS);
      s7.intoArray(beta, at + 7 * WINDOWS);
    }
  }

  @Override
  public void extrinsic(int[] parity, int[] alpha, int[] beta, int steps, int windows, int[] out) {
    for (int w = 0; w < windows; w += LANES) {
      bestPaths(parity, alpha, beta, steps, w, 1, out);
      bestPaths(parity, alpha, beta, steps, w, 0, out);
    }
  }

  /** Writes the best path with input 1, or takes what is written off the best with input 0. */
  private static void bestPaths(
      int[] parity, int[] alpha, int[] beta, int steps, int w, int bit, int[] out) {
    int own = bit * WINDOWS;
    int other = WINDOWS - own;
    IntVector kept = IntVector.broadcast(INTS, bit - 1);
    for (int step = 0; step < steps; step++) {
      int at = step * STEP + w;
      int next = at + STEP;
      IntVector parity0 =
          IntVector.fromArray(INTS, alpha, at + 2 * own)
              .add(IntVector.fromArray(INTS, beta, next + own))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * own + WINDOWS)
                      .add(IntVector.fromArray(INTS, beta, next + own + HALF)))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * other + 4 * WINDOWS)
                      .add(IntVector.fromArray(INTS, beta, next + other + 6 * WINDOWS)))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * other + 5 * WINDOWS)
                      .add(IntVector.fromArray(INTS, beta, next + other + 2 * WINDOWS)));
      IntVector parity1 =
          IntVector.fromArray(INTS, alpha, at + 2 * own + 4 * WINDOWS)
              .add(IntVector.fromArray(INTS, beta, next + own + 2 * WINDOWS))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * own + 5 * WINDOWS)
                      .add(IntVector.fromArray(INTS, beta, next + own + 6 * WINDOWS)))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * other)
                      .add(IntVector.fromArray(INTS, beta, next + other + HALF)))
              .max(
                  IntVector.fromArray(INTS, alpha, at + 2 * other + WINDOWS)
                      .add(IntVector.fromArray(INTS, beta, next + other)));
      IntVector y = IntVector.fromArray(INTS, parity, step * WINDOWS + w);
      IntVector written = IntVector.fromArray(INTS, out, step * WINDOWS + w).and(kept);
      parity0.add(y).max(parity1.sub(y)).sub(written).intoArray(out, step * WINDOWS + w);
    }
  }

  @Override
  public void temper(int[] doubled, int limit, int[] out) {
    for (int i = 0; i < doubled.length; i += LANES) {
      IntVector thrice = IntVector.fromArray(INTS, doubled, i).mul(3);
      // A shift rounds down, and the division that it stands for towards zero.
      IntVector eighth = thrice.add(thrice.lanewise(ASHR, 31).and(7)).lanewise(ASHR, 3);
      eighth.min(limit).max(-limit).intoArray(out, i);
    }
  }
}
