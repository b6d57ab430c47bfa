package io.chipstream.phy.receiver;

import java.util.List;

/**
 * A measured frequency offset.
 *
 * @param omega radians a chip
 * @param weight one over its variance
 */
record Frequency(double omega, double weight) {
  /** Four standard deviations, squared. */
  private static final double CLEAR_DIFFERENCE = 16;

  private static final double DOUBT = 10;

  /** The mean with earlier measurements, unless this one clearly differs, as in fast fading. */
  double pooledWith(List<Frequency> earlier) {
    double weights = weight;
    double sum = weight * omega;
    for (Frequency other : earlier) {
      weights += other.weight;
      sum += other.weight * other.omega;
    }
    return correct(sum / weights);
  }

  /** This and another together. */
  Frequency and(Frequency other) {
    return other.weight == 0
        ? this
        : new Frequency(
            (omega * weight + other.omega * other.weight) / (weight + other.weight),
            weight + other.weight);
  }

  /** The same where most of the noise is other sources' errors, which do not average out. */
  Frequency doubted() {
    return new Frequency(omega, weight / DOUBT);
  }

  /** Moves another estimate toward this one, but only if the two clearly differ. */
  double correct(double other) {
    double difference = omega - other;
    double clarity = difference * difference * weight / CLEAR_DIFFERENCE;
    return other + (clarity > 1 ? difference * (1 - 1 / clarity) : 0);
  }
}
