package io.chipstream.scenario.geometry;

import io.chipstream.phy.RandomKey;

/**
 * Log-normal shadowing, as a fixed field over the places of both ends. Moving either end by d keeps
 * a correlation of exp(-d / distance), which is Gudmundson's model. So the sectors of a site share
 * their shadowing, and a receiver that comes back to a place finds it as it was.
 *
 * <p>The field is a sum of plane waves, drawn from that correlation's spectrum.
 */
public final class Shadowing {
  public static final Shadowing NONE = new Shadowing(0, 1, RandomKey.ofSeed(0));

  private static final int WAVES = 128;

  /** For each wave, cycles a metre in x and y at each end, and its phase in cycles. */
  private static final int TERMS = 5;

  private final double amplitudeDb;
  private final double[] waves;

  /** A field with a standard deviation of {@code deviationDb}. */
  public Shadowing(double deviationDb, double distanceM, RandomKey key) {
    amplitudeDb = deviationDb * Math.sqrt(2.0 / WAVES);
    waves = new double[deviationDb == 0 ? 0 : WAVES * TERMS];
    for (int wave = 0; wave * TERMS < waves.length; wave++) {
      RandomKey draws = key.with(wave);
      // One wave from each band of the spectrum; 37 pairs the two ends' bands differently.
      drawWaveVector(wave * TERMS, wave, distanceM, draws.with("from"));
      drawWaveVector(
          wave * TERMS + 2, (37 * wave + WAVES / 2) % WAVES, distanceM, draws.with("to"));
      waves[wave * TERMS + 4] = draws.uniformAt(0);
    }
  }

  private void drawWaveVector(int at, int band, double distanceM, RandomKey draws) {
    double above = (band + 1 - draws.uniformAt(0)) / WAVES;
    double cycles = Math.sqrt(1 / (above * above) - 1) / (2 * Math.PI * distanceM);
    double angle = 2 * Math.PI * draws.uniformAt(1);
    waves[at] = cycles * StrictMath.cos(angle);
    waves[at + 1] = cycles * StrictMath.sin(angle);
  }

  public double gainDb(Position from, Position to) {
    double sum = 0;
    for (int i = 0; i < waves.length; i += TERMS) {
      sum +=
          cosine(
              waves[i] * from.x()
                  + waves[i + 1] * from.y()
                  + waves[i + 2] * to.x()
                  + waves[i + 3] * to.y()
                  + waves[i + 4]);
    }
    return amplitudeDb * sum;
  }

  /**
   * The same, to the bit, for many pairs of places. The inner loop is over those, so that the JIT
   * compiler can vectorize it.
   */
  double[] gainsDb(double[] fromX, double[] fromY, double[] toX, double[] toY) {
    double[] sums = new double[fromX.length];
    double[] cycles = new double[sums.length];
    for (int i = 0; i < waves.length; i += TERMS) {
      phases(i, fromX, fromY, toX, toY, cycles);
      addCosines(cycles, sums);
    }
    for (int n = 0; n < sums.length; n++) {
      sums[n] *= amplitudeDb;
    }
    return sums;
  }

  private void phases(
      int wave, double[] fromX, double[] fromY, double[] toX, double[] toY, double[] cycles) {
    double a = waves[wave];
    double b = waves[wave + 1];
    double c = waves[wave + 2];
    double d = waves[wave + 3];
    double phase = waves[wave + 4];
    for (int n = 0; n < cycles.length; n++) {
      cycles[n] = a * fromX[n] + b * fromY[n] + c * toX[n] + d * toY[n] + phase;
    }
  }

  private static void addCosines(double[] cycles, double[] sums) {
    for (int n = 0; n < sums.length; n++) {
      sums[n] += cosine(cycles[n]);
    }
  }

  /** Within 2e-4, by a short series: a moving link takes all the waves in every frame. */
  private static double cosine(double cycles) {
    double x = 2 * Math.PI * (0.25 - Math.abs(cycles - Math.rint(cycles)));
    double square = x * x;
    return x * (1 + square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040))));
  }
}
