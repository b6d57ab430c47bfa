package io.chipstream.phy.search;

import org.apache.commons.math3.special.Gamma;

/**
 * How unlikely scores are by chance. A surprise of s means a probability of exp(-s).
 *
 * <p>In noise, a burst's correlation power over the local power is exponential with a mean of 1, so
 * the sum over n bursts has the gamma distribution of shape n.
 */
final class Chance {
  private Chance() {}

  /** The surprise of a score that is the sum over {@code bursts}, which need not be whole. */
  static double surprise(double bursts, double score) {
    double tail = Gamma.regularizedGammaQ(bursts, score);
    return tail > Double.MIN_NORMAL
        ? -StrictMath.log(tail)
        : score - (bursts - 1) * StrictMath.log(score) + Gamma.logGamma(bursts);
  }

  /** The score that has a given surprise. */
  static double score(int bursts, double surprise) {
    double low = 0;
    double high = 2 * (bursts + surprise);
    while (high - low > 0.01) {
      double middle = (low + high) / 2;
      if (surprise(bursts, middle) < surprise) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** The surprise of two independent tests together (Fisher's method). */
  static double together(double first, double second) {
    return first + second - StrictMath.log1p(first + second);
  }
}
