package io.chipstream.scenario.geometry;

import java.util.Optional;

/**
 * Where a transmitter or receiver is, and its antenna.
 *
 * @param speedKmh its links fade as at this speed, though it keeps its place
 */
public record Placement(Track track, Antenna antenna, double heightM, Optional<Double> speedKmh) {
  public Placement on(Track other) {
    return new Placement(other, antenna, heightM, speedKmh);
  }
}
