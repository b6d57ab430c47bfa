package io.chipstream.kernels;

/**
 * The max-log-MAP pass over the 8-state trellis of the turbo code, for up to 16 windows of a block
 * side by side. It works in integers, so every implementation gives the same bits.
 *
 * <p>Value w of row r of any array is at {@code r * WINDOWS + w}. Soft bits have one row a step and
 * are positive for 0. Metrics have one row for each state of each step. States 2j and 2j + 1 lead
 * to j and j + 4; the branch from 2j to j sends the input j mod 2 and the parity j div 2, as does
 * that from 2j + 1 to j + 4, and the other two send the opposite bits.
 */
public interface TurboKernel {
  int WINDOWS = 16;
  int STATES = 8;

  /** The values in the metrics of one step. */
  int STEP = STATES * WINDOWS;

  /** The kernel that {@link Kernels} chose. */
  static TurboKernel create() {
    return Kernels.<TurboKernel>choose(ScalarTurboKernel::new, () -> new VectorTurboKernel());
  }

  /** Fills the forward metrics of steps 1 to {@code steps} from those of step 0. */
  void forward(int[] inputs, int[] parity, int steps, int windows, int[] alpha);

  /** Fills the backward metrics of the steps below {@code steps} from those of that step. */
  void backward(int[] inputs, int[] parity, int steps, int windows, int[] beta);

  /** Writes twice what the trellis adds to each input's soft bit. */
  void extrinsic(int[] parity, int[] alpha, int[] beta, int steps, int windows, int[] out);

  /** Writes 3/8 of every value in whole rows, rounded towards zero and kept within a limit. */
  void temper(int[] doubled, int limit, int[] out);
}
