package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Weighs each chip by the inverse of the power around it, so that a burst of interference erases
 * and does not mislead.
 */
public final class ChipWeights {
  /**
   * The power is a mean over so many chips either side: short beside such a burst, and long beside
   * chance.
   */
  public static final int REACH = 12;

  /** Gaussian chips never have this many times their quiet power by chance. */
  private static final double LOUD = 3.5;

  /** Up to this many times that power, all chips weigh the same. */
  private static final double EVEN = 1.5;

  private static final int STRIDE = 8;

  private ChipWeights() {}

  /** The mean power around each chip. */
  public static float[] localPower(ComplexBuffer chips) {
    double[] energy = ChipMath.runningEnergy(chips);
    float[] power = new float[chips.length()];
    for (int n = 0; n < power.length; n++) {
      int first = Math.max(0, n - REACH);
      int end = Math.min(power.length, n + REACH);
      power[n] = (float) ((energy[end] - energy[first]) / (end - first));
    }
    return power;
  }

  /**
   * Empty unless a burst has a loud stretch that its reading does not explain, as it would a fade's
   * or a sync's.
   */
  static Optional<ComplexBuffer> against(
      ComplexBuffer received, ComplexBuffer residual, Span burst) {
    double[] power = samples(received, burst);
    double quiet = quiet(power);
    if (Arrays.stream(power).noneMatch(local -> local > LOUD * quiet) || quiet == 0) {
      return Optional.empty();
    }
    double[] left = samples(residual, burst);
    if (IntStream.range(0, power.length)
        .noneMatch(i -> power[i] > LOUD * quiet && 2 * left[i] > power[i])) {
      return Optional.empty();
    }
    float[] weights = localPower(received);
    for (int n = 0; n < weights.length; n++) {
      weights[n] = (float) Math.min(1, EVEN * quiet / weights[n]);
    }
    ComplexBuffer weighed = received.copy();
    ChipMath.weigh(weighed, weights);
    return Optional.of(weighed);
  }

  private static double[] samples(ComplexBuffer chips, Span burst) {
    double[] energy = ChipMath.runningEnergy(chips);
    double[] power = new double[(burst.chips() - 2 * REACH) / STRIDE + 1];
    Arrays.setAll(
        power,
        i ->
            (energy[burst.start() + i * STRIDE + 2 * REACH] - energy[burst.start() + i * STRIDE])
                / (2 * REACH));
    return power;
  }

  /** The lower quartile. */
  private static double quiet(double[] power) {
    double[] sorted = power.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 4];
  }
}
