package io.chipstream.phy.propagation;

import java.util.OptionalDouble;

/**
 * What a receiver's hardware gets wrong.
 *
 * @param clockPpm how fast its one oscillator runs: above 0, it takes samples too often, and sees
 *     every carrier too low
 * @param dcOffsetDbm the power of a constant, shared equally by I and Q
 * @param iqGainDb the gain of I over that of Q
 * @param iqPhaseDeg how far the Q axis leans toward the I axis
 */
public record ReceiverFaults(
    double clockPpm, OptionalDouble dcOffsetDbm, double iqGainDb, double iqPhaseDeg) {

  public static final double MAX_CLOCK_PPM = 100;
  public static final ReceiverFaults NONE = new ReceiverFaults(0, OptionalDouble.empty(), 0, 0);

  public ReceiverFaults {
    if (!(Math.abs(clockPpm) <= MAX_CLOCK_PPM)) {
      throw new IllegalArgumentException(clockPpm + " ppm is past " + MAX_CLOCK_PPM);
    }
  }

  /** The carrier offset that the oscillator adds to every link. */
  public double carrierOffsetHz(double carrierHz) {
    return -clockPpm * 1e-6 * carrierHz;
  }

  /** How far the receiver's clock is ahead of true time when it reads {@code time}, in its unit. */
  public double clockLead(double time) {
    return time * clockPpm / (1e6 + clockPpm);
  }
}
