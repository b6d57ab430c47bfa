package io.chipstream.phy.coding;

import java.util.Arrays;

/** The soft-decision decoder of a {@link ConvolutionalCode}, over a whole terminated block. */
final class ViterbiDecoder {
  private static final int STATES = 1 << ConvolutionalCode.MEMORY;
  private static final int PAIRS = STATES / 2;

  /** The sizes of a block's soft bits are scaled to this sum, which no metric can then exceed. */
  private static final int RANGE = 1 << 26;

  private ViterbiDecoder() {}

  /** Takes soft bits that are positive for 0, and returns the block's bits without the tail. */
  static byte[] decode(ConvolutionalCode code, float[] soft) {
    int steps = soft.length / code.outputs();
    double sum = Double.MIN_NORMAL * RANGE;
    for (float value : soft) {
      sum += Math.abs(value);
    }
    int[] metrics = new int[STATES];
    int[] next = new int[STATES];
    Arrays.fill(metrics, 1, STATES, -4 * RANGE);
    int[] branches = new int[1 << code.outputs()];
    byte[] oldestBits = new byte[steps * STATES];
    for (int step = 0; step < steps; step++) {
      Arrays.fill(branches, 0);
      for (int output = 0; output < code.outputs(); output++) {
        int level = (int) (soft[step * code.outputs() + output] / sum * RANGE);
        for (int word = 0; word < branches.length; word++) {
          branches[word] += (word >> output & 1) == 0 ? level : -level;
        }
      }
      advance(code, branches, metrics, next, oldestBits, step * STATES);
      System.arraycopy(next, 0, metrics, 0, STATES);
    }
    return traceBack(oldestBits, steps);
  }

  /**
   * Every generator taps both ends of the register, so one branch metric serves a pair of states. A
   * tie gives 1, so that a block of which nothing was heard is not all zeros, a valid CRC.
   */
  private static void advance(
      ConvolutionalCode code, int[] branches, int[] metrics, int[] next, byte[] oldest, int row) {
    for (int j = 0; j < PAIRS; j++) {
      int branch = branches[code.word(2 * j)];
      int even = metrics[2 * j];
      int odd = metrics[2 * j + 1];
      next[j] = Math.max(even + branch, odd - branch);
      next[j + PAIRS] = Math.max(even - branch, odd + branch);
      oldest[row + j] = (byte) ((even - odd + 2 * branch - 1) >>> 31);
      oldest[row + j + PAIRS] = (byte) ((even - odd - 2 * branch - 1) >>> 31);
    }
  }

  private static byte[] traceBack(byte[] oldestBits, int steps) {
    byte[] bits = new byte[steps - ConvolutionalCode.MEMORY];
    int state = 0;
    for (int step = steps - 1; step >= ConvolutionalCode.MEMORY; step--) {
      byte oldest = oldestBits[step * STATES + state];
      bits[step - ConvolutionalCode.MEMORY] = oldest;
      state = (state << 1 | oldest) % STATES;
    }
    return bits;
  }
}
