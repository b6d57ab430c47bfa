package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.MatchedFilter;
import io.chipstream.phy.dsp.Pulse;

/**
 * When a transmitter's chips come in a recording, and at what frequency. A radio's clock and its
 * carrier need not err alike.
 *
 * @param origin the recording's chip at which the transmitter's chip 0 comes
 * @param rate the recording's chips for each of the transmitter's
 * @param omega radians a chip
 */
record ChipClock(double origin, double rate, double omega) {
  /** At 100 ppm, a piece of so many chips is within 1/20 chip of its time. */
  private static final int PIECE = 1024;

  double at(double chip) {
    return origin + chip * rate;
  }

  /** The transmitter's chip that comes at one of the recording's. */
  double chipAt(double recorded) {
    return (recorded - origin) / rate;
  }

  ChipClock later(double chips) {
    return new ChipClock(origin + chips, rate, omega);
  }

  /** With another rate, and {@code pivot} still at its time. */
  ChipClock faster(double more, double pivot) {
    return new ChipClock(origin - more * pivot, rate + more, omega);
  }

  ChipClock higher(double more) {
    return new ChipClock(origin, rate, omega + more);
  }

  /**
   * The transmitter's chips from {@code first}, through the matched filter and without the offset.
   */
  ComplexBuffer read(CarrierSamples samples, long first, int count, ChipMath math) {
    int perChip = samples.samplesPerChip();
    MatchedFilter filter = MatchedFilter.of(perChip, Pulse.REACH);
    ComplexBuffer chips = new ComplexBuffer(count);
    for (int done = 0; done < count; done += PIECE) {
      int length = Math.min(PIECE, count - done);
      double start = at(first + done + length / 2.0) - length / 2.0;
      long whole = Math.round(start);
      ComplexBuffer around =
          samples.read((whole - Pulse.REACH) * perChip, (length + 2 * Pulse.REACH) * perChip);
      // At one sample a chip, an offset comes after the filter.
      filter
          .apply(around, start - (double) whole, perChip == 1 ? 0 : omega, math)
          .copyTo(0, chips, done, length);
    }
    chips.turn(0, count, 0, -omega);
    return chips;
  }
}
