package io.chipstream.phy.coding;

import static io.chipstream.kernels.TurboKernel.STATES;
import static io.chipstream.kernels.TurboKernel.STEP;
import static io.chipstream.kernels.TurboKernel.WINDOWS;

import io.chipstream.kernels.TurboKernel;
import java.util.Arrays;

/**
 * One half of the turbo decoder. The block and its tail are cut into windows that are decoded side
 * by side; each starts from the metrics at which its neighbours ended in the pass before.
 */
final class ConstituentDecoder {
  /** The largest soft bit from the channel. With this, a window's metrics cannot overflow. */
  static final int LARGEST_SOFT_BIT = 1 << 14;

  private static final int LARGEST_EXTRINSIC = 1 << 17;
  private static final int IMPOSSIBLE = -(1 << 27);

  /** Shorter windows learn too little from their own bits to make up for their guessed edges. */
  private static final int SHORTEST_WINDOW = 128;

  private static final TurboKernel KERNEL = TurboKernel.create();

  private final int windows;
  private final int steps;

  /** Known zeros ahead of the block, which make the windows equal and keep the encoder at rest. */
  private final int padding;

  private final int[] systematic;
  private final int[] parity;
  private final int[] inputs;
  private final int[] doubledExtrinsic;
  private final int[] learnt;
  private final int[] alpha;
  private final int[] beta;

  ConstituentDecoder(int bits) {
    int length = bits + TurboCode.TAIL_STEPS;
    windows = Math.max(1, Math.min(WINDOWS, length / SHORTEST_WINDOW));
    steps = (length + windows - 1) / windows;
    padding = windows * steps - length;
    systematic = new int[steps * WINDOWS];
    parity = new int[systematic.length];
    inputs = new int[systematic.length];
    doubledExtrinsic = new int[systematic.length];
    learnt = new int[systematic.length];
    alpha = new int[(steps + 1) * STEP];
    beta = new int[alpha.length];
    for (int step = -padding; step < 0; step++) {
      receive(place(step), LARGEST_EXTRINSIC, LARGEST_EXTRINSIC);
    }
  }

  /** Where a step of the block or its tail lies in the windows. */
  int place(int step) {
    return (step + padding) % steps * WINDOWS + (step + padding) / steps;
  }

  /** Takes the channel's soft bits of one step. */
  void receive(int place, int systematicBit, int parityBit) {
    systematic[place] = systematicBit;
    inputs[place] = systematicBit;
    parity[place] = parityBit;
  }

  /** Forgets the last block's edges. The trellis starts and ends in state 0. */
  void restart() {
    Arrays.fill(alpha, 0, STEP, 0);
    Arrays.fill(beta, steps * STEP, beta.length, 0);
    for (int state = 1; state < STATES; state++) {
      alpha[state * WINDOWS] = IMPOSSIBLE;
      beta[steps * STEP + state * WINDOWS + windows - 1] = IMPOSSIBLE;
    }
  }

  void pass() {
    KERNEL.forward(inputs, parity, steps, windows, alpha);
    KERNEL.backward(inputs, parity, steps, windows, beta);
    KERNEL.extrinsic(parity, alpha, beta, steps, windows, doubledExtrinsic);
    int end = steps * STEP;
    for (int w = 1; w < windows; w++) {
      for (int row = 0; row < STEP; row += WINDOWS) {
        alpha[row + w] = alpha[end + row + w - 1] - alpha[end + w - 1];
        beta[end + row + w - 1] = beta[row + w] - beta[w];
      }
    }
  }

  /** Hands on 3/4 of what was learnt, since max-log overstates it (Vogt and Finger, 2000). */
  void inform(int[] places, ConstituentDecoder other, int[] otherPlaces) {
    int[] otherInputs = other.inputs;
    int[] otherSystematic = other.systematic;
    int[] handed = learnt;
    KERNEL.temper(doubledExtrinsic, LARGEST_EXTRINSIC, handed);
    for (int i = 0; i < places.length; i++) {
      int to = otherPlaces[i];
      otherInputs[to] = otherSystematic[to] + handed[places[i]];
    }
  }

  /** A tie gives 1, so that a block of which nothing was heard is not all zeros, a valid CRC. */
  byte decide(int place) {
    return (byte) (2 * inputs[place] + doubledExtrinsic[place] > 0 ? 0 : 1);
  }
}
