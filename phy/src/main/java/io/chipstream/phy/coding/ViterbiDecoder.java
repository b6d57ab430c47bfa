package io.chipstream.phy.coding;

import static io.chipstream.kernels.ViterbiKernel.OUTPUTS;
import static io.chipstream.kernels.ViterbiKernel.SIDE;
import static io.chipstream.kernels.ViterbiKernel.STEPS;

import io.chipstream.kernels.ViterbiKernel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The soft-decision decoder of a {@link ConvolutionalCode}, over a whole terminated block.
 *
 * <p>The steps go in rounds of four. A round starts with a state's four oldest bits as its row of
 * the metrics, and each step puts a new bit in the place of the oldest. The next round then starts
 * from the transpose. Every generator taps both ends of the register, so one branch metric serves a
 * pair of states.
 */
public final class ViterbiDecoder {
  private static final int STATES = 1 << ConvolutionalCode.MEMORY;

  /** The sizes of a block's soft bits are scaled to this sum, which no metric can then exceed. */
  private static final int RANGE = 1 << 24;

  private static final int IMPOSSIBLE = -4 * RANGE * SIDE;

  /** By code, the outputs that each row or column stands for in each step of a round. */
  private static final int[][] ROW_WORDS = words(1);

  private static final int[][] COLUMN_WORDS = words(SIDE);

  private ViterbiDecoder() {}

  @SuppressWarnings("EnumOrdinal") // The tables are made from values().
  private static int[] of(int[][] words, ConvolutionalCode code) {
    return words[code.ordinal()];
  }

  private static int[][] words(int unit) {
    return Arrays.stream(ConvolutionalCode.values())
        .map(
            code ->
                IntStream.range(0, STEPS * SIDE)
                    .map(i -> code.word(rotated(i % SIDE * unit, i / SIDE)))
                    .toArray())
        .toArray(int[][]::new);
  }

  /** The state that has taken the place of another, so many steps into a round. */
  private static int rotated(int state, int steps) {
    return ((state * (STATES + 1)) >> steps) % STATES;
  }

  /**
   * Takes soft bits that are positive for 0, and returns the block's bits without the tail. A tie
   * gives 1, so that a block of which nothing was heard is not all zeros, a valid CRC.
   */
  public static byte[] decode(ConvolutionalCode code, float[] soft) {
    int steps = soft.length / code.outputs();
    int[] levels = levels(soft, code.outputs());
    int rounds = (steps + STEPS - 1) / STEPS;
    int[] metrics = new int[rounds * STATES];
    Arrays.fill(metrics, 1, STATES, IMPOSSIBLE);
    ViterbiKernel kernel = ViterbiKernel.create();
    for (int first = 0, at = 0; first < steps; first += STEPS, at += STATES) {
      if (first > 0) {
        transpose(metrics, at);
      }
      int count = Math.min(STEPS, steps - first);
      kernel.advance(
          levels, first, count, of(ROW_WORDS, code), of(COLUMN_WORDS, code), metrics, at);
    }
    return traceBack(metrics, steps);
  }

  private static int[] levels(float[] soft, int outputs) {
    double sum = Double.MIN_NORMAL * RANGE;
    for (float value : soft) {
      sum += Math.abs(value);
    }
    double scale = RANGE / sum;
    int[] levels = new int[soft.length / outputs * OUTPUTS];
    for (int from = 0, to = 0; to < levels.length; from += outputs, to += OUTPUTS) {
      for (int output = 0; output < outputs; output++) {
        levels[to + output] = SIDE * (int) (soft[from + output] * scale);
      }
    }
    return levels;
  }

  /** Starts the round at {@code at} from the one before, which keeps its survivors. */
  private static void transpose(int[] metrics, int at) {
    for (int row = 0; row < SIDE; row++) {
      for (int column = 0; column < SIDE; column++) {
        metrics[at + row * SIDE + column] = metrics[at - STATES + column * SIDE + row] & -SIDE;
      }
    }
  }

  private static byte[] traceBack(int[] metrics, int steps) {
    byte[] bits = new byte[steps - ConvolutionalCode.MEMORY];
    int state = 0;
    for (int round = (steps - 1) / STEPS; round * STEPS >= ConvolutionalCode.MEMORY; round--) {
      int oldest = metrics[round * STATES + state] & (SIDE - 1);
      for (int step = round * STEPS; step < Math.min(steps, (round + 1) * STEPS); step++) {
        bits[step - ConvolutionalCode.MEMORY] = (byte) ((oldest >> (step % STEPS)) & 1);
      }
      state = state % SIDE * SIDE + oldest;
    }
    return bits;
  }
}
