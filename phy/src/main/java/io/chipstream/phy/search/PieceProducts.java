package io.chipstream.phy.search;

import java.util.Arrays;

/**
 * The summed periodogram of bursts that are each cut into equal pieces. It keeps the products of
 * pieces by how far apart they are, so a burst costs the same however many frequencies are tried.
 */
final class PieceProducts {
  private final int pieces;

  /** The pieces' powers, then the real and imaginary part for each distance. */
  private final double[] totals;

  PieceProducts(int pieces) {
    this.pieces = pieces;
    this.totals = new double[2 * pieces - 1];
  }

  /** The factors for {@link #power} at a frequency that turns each piece by {@code radians}. */
  static double[] factors(int pieces, double radians) {
    double[] factors = new double[2 * pieces - 1];
    factors[0] = 1;
    for (int apart = 1; apart < pieces; apart++) {
      factors[2 * apart - 1] = 2 * StrictMath.cos(radians * apart);
      factors[2 * apart] = 2 * StrictMath.sin(radians * apart);
    }
    return factors;
  }

  void clear() {
    Arrays.fill(totals, 0);
  }

  /** Adds a burst's pieces, with a weight for their power. */
  void add(double[] re, double[] im, double weight) {
    for (int late = 0; late < pieces; late++) {
      double x = weight * re[late];
      double y = weight * im[late];
      totals[0] += x * re[late] + y * im[late];
      for (int early = 0; early < late; early++) {
        totals[2 * (late - early) - 1] += x * re[early] + y * im[early];
        totals[2 * (late - early)] += y * re[early] - x * im[early];
      }
    }
  }

  double power(double[] factors) {
    double power = 0;
    for (int i = 0; i < totals.length; i++) {
      power += totals[i] * factors[i];
    }
    return power;
  }
}
