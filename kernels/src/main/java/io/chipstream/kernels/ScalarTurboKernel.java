package io.chipstream.kernels;

/** {@link TurboKernel} in plain Java. */
final class ScalarTurboKernel implements TurboKernel {
  private static final int HALF = STEP / 2;

  @Override
  public void forward(int[] inputs, int[] parity, int steps, int windows, int[] alpha) {
    for (int step = 0; step < steps; step++) {
      for (int w = 0; w < windows; w++) {
        int x = inputs[step * WINDOWS + w];
        int y = parity[step * WINDOWS + w];
        int at = step * STEP + w;
        forwardPair(alpha, at, 0, x + y);
        forwardPair(alpha, at, 1, y - x);
        forwardPair(alpha, at, 2, x - y);
        forwardPair(alpha, at, 3, -x - y);
      }
    }
  }

  private static void forwardPair(int[] alpha, int at, int j, int branch) {
    int even = alpha[at + 2 * j * WINDOWS];
    int odd = alpha[at + (2 * j + 1) * WINDOWS];
    alpha[at + STEP + j * WINDOWS] = Math.max(even + branch, odd - branch);
    alpha[at + STEP + j * WINDOWS + HALF] = Math.max(even - branch, odd + branch);
  }

  @Override
  public void backward(int[] inputs, int[] parity, int steps, int windows, int[] beta) {
    for (int step = steps - 1; step >= 0; step--) {
      for (int w = 0; w < windows; w++) {
        int x = inputs[step * WINDOWS + w];
        int y = parity[step * WINDOWS + w];
        int at = step * STEP + w;
        backwardPair(beta, at, 0, x + y);
        backwardPair(beta, at, 1, y - x);
        backwardPair(beta, at, 2, x - y);
        backwardPair(beta, at, 3, -x - y);
      }
    }
  }

  private static void backwardPair(int[] beta, int at, int j, int branch) {
    int low = beta[at + STEP + j * WINDOWS];
    int high = beta[at + STEP + j * WINDOWS + HALF];
    beta[at + 2 * j * WINDOWS] = Math.max(low + branch, high - branch);
    beta[at + (2 * j + 1) * WINDOWS] = Math.max(low - branch, high + branch);
  }

  @Override
  public void extrinsic(int[] parity, int[] alpha, int[] beta, int steps, int windows, int[] out) {
    for (int step = 0; step < steps; step++) {
      for (int w = 0; w < windows; w++) {
        int y = parity[step * WINDOWS + w];
        int at = step * STEP + w;
        out[step * WINDOWS + w] = best(alpha, beta, at, 0, y) - best(alpha, beta, at, 1, y);
      }
    }
  }

  @Override
  public void temper(int[] doubled, int limit, int[] out) {
    for (int i = 0; i < doubled.length; i++) {
      out[i] = Math.max(-limit, Math.min(limit, 3 * doubled[i] / 8));
    }
  }

  /** The best path on which the step's input is {@code bit}, without the input's own soft bit. */
  private static int best(int[] alpha, int[] beta, int at, int bit, int y) {
    int other = 1 - bit;
    int parity0 = Math.max(paths(alpha, beta, at, bit, 0), paths(alpha, beta, at, 2 + other, HALF));
    int parity1 = Math.max(paths(alpha, beta, at, 2 + bit, 0), paths(alpha, beta, at, other, HALF));
    return Math.max(parity0 + y, parity1 - y);
  }

  /**
   * The better of a pair's two straight branches, or with {@code cross} = HALF its crossed ones.
   */
  private static int paths(int[] alpha, int[] beta, int at, int j, int cross) {
    int next = at + STEP + j * WINDOWS;
    return Math.max(
        alpha[at + 2 * j * WINDOWS] + beta[next + cross],
        alpha[at + (2 * j + 1) * WINDOWS] + beta[next + HALF - cross]);
  }
}
