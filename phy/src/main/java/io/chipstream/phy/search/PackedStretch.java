package io.chipstream.phy.search;

import io.chipstream.kernels.ScanKernel;
import io.chipstream.kernels.SearchKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A stretch of chips as the whole numbers of {@link ScanKernel}, with a weight for each lag of a
 * correlation: one over the energy of the chips that the code covers.
 *
 * <p>The loudest block of chips sets the gain. Only if the quietest would then be lost in rounding
 * does that one set it, and the blocks that would overflow are turned down. A score is a ratio to
 * the local power, so neither gain shows in it.
 */
final class PackedStretch {
  private static final int BLOCK = ScanKernel.BLOCK;

  /** The least power of a chip, at which rounding adds 0.02 dB of noise. */
  private static final float QUIETEST = 36;

  /** What an unpacked sum's power is too large by. */
  static final float UNPACKED = 0x1p32f;

  private static final int[] ADJACENT = {0, 1, 2, 3};
  private static final int[] FOUR_APART = {0, 4, 8, 12};
  private static final float[] FOUR_ONES = {1, 1, 1, 1};

  private final ScanKernel kernel = ScanKernel.create();
  private final SearchKernel filters = SearchKernel.create();
  private final int codeChips;
  private final float loudest;
  private final int[] acrossBlocks;
  private final float[] ones;
  private final float[] gains;
  private final float[] powers;
  private final float[] fours;
  private final float[] weights;
  private final int[] packed;

  /** The code's length and the lags are multiples of {@link ScanKernel#BLOCK}. */
  PackedStretch(int codeChips, int pieceChips, int lags) {
    this.codeChips = codeChips;
    int blocksInPiece = pieceChips / BLOCK + 2;
    loudest = (float) (mostEnergy(pieceChips) / blocksInPiece);
    acrossBlocks = IntStream.range(0, codeChips / BLOCK).map(block -> block * BLOCK).toArray();
    ones = new float[acrossBlocks.length];
    Arrays.fill(ones, 1);
    gains = new float[(lags + codeChips) / BLOCK];
    powers = new float[lags + codeChips];
    fours = new float[powers.length];
    weights = new float[lags];
    packed = new int[powers.length + ADJACENT.length];
  }

  /**
   * The energy up to which a piece's sum fits. By Cauchy and Schwarz, the sum is at most the root
   * of its length times its energy.
   */
  static double mostEnergy(int pieceChips) {
    double room = Short.MAX_VALUE - pieceChips;
    return room * room / pieceChips;
  }

  void take(ComplexBuffer chips) {
    float floor = (float) (codeChips * Residual.FLOOR) * setGains(chips.re(), chips.im());
    kernel.pack(chips.re(), chips.im(), gains, powers, packed, powers.length);
    // A running sum would be as quick, but would lose the quiet after a burst.
    filters.filter(powers, 0, ADJACENT, FOUR_ONES, fours, 0, powers.length - 4);
    filters.filter(fours, 0, FOUR_APART, FOUR_ONES, powers, 0, powers.length - BLOCK);
    filters.filter(powers, 0, acrossBlocks, ones, weights, 0, weights.length);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = 1 / UNPACKED / (weights[i] + floor);
    }
  }

  /** Returns the gain in power of the blocks that are not turned down. */
  private float setGains(float[] re, float[] im) {
    for (int i = 0; i < powers.length; i++) {
      powers[i] = re[i] * re[i] + im[i] * im[i];
    }
    float least = Float.MAX_VALUE;
    float most = 0;
    for (int block = 0; block < gains.length; block++) {
      int at = block * BLOCK;
      float energy =
          (float) (BLOCK * Residual.FLOOR)
              + ((four(at) + four(at + 4)) + (four(at + 8) + four(at + 12)));
      gains[block] = energy;
      least = energy < least ? energy : least;
      most = energy > most ? energy : most;
    }
    float gain = Math.max(loudest / most, BLOCK * QUIETEST / least);
    float root = (float) Math.sqrt(gain);
    for (int block = 0; block < gains.length; block++) {
      float energy = gains[block];
      gains[block] = energy * gain > loudest ? (float) Math.sqrt(loudest / energy) : root;
    }
    return gain;
  }

  private float four(int at) {
    return (powers[at] + powers[at + 1]) + (powers[at + 2] + powers[at + 3]);
  }

  /** The chips, and a few zeros after them. */
  int[] packed() {
    return packed;
  }

  float[] weights() {
    return weights;
  }
}
