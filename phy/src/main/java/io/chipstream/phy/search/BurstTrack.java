package io.chipstream.phy.search;

/**
 * Where a burst that recurs in every period lies in a window, and at what frequency.
 *
 * @param position the chip at which it starts in period 0, were there no drift
 * @param omega its frequency in radians a chip
 * @param drift how much later it comes with each chip after the middle of the window
 */
record BurstTrack(Layout layout, double position, double omega, double drift) {
  /** A burst may stick out of the window by this much and still count. */
  private static final int OVERHANG_CHIPS = 4;

  /** The track of what comes {@code chips} later. */
  BurstTrack later(double chips) {
    return new BurstTrack(layout, position + chips, omega, drift);
  }

  BurstTrack withOmega(double newOmega) {
    return new BurstTrack(layout, position, newOmega, drift);
  }

  BurstTrack withDrift(double newDrift) {
    return new BurstTrack(layout, position, omega, newDrift);
  }

  /** The periods in which a burst of {@code chips} lies inside the window. */
  int[] periods(int chips) {
    double period = layout.periodChips();
    double lastStart = layout.windowChips() + OVERHANG_CHIPS - chips;
    int first = (int) Math.ceil((-OVERHANG_CHIPS - position) / period);
    int[] periods =
        new int[Math.max(0, (int) Math.floor((lastStart - position) / period) - first + 1)];
    for (int i = 0; i < periods.length; i++) {
      periods[i] = first + i;
    }
    return periods;
  }

  /** The chip of the window at which the burst of a period starts. */
  double start(int period) {
    double fromMiddle = fromMiddle(period);
    return layout.windowChips() / 2.0 + fromMiddle + drift * fromMiddle;
  }

  /** How long after the middle of the window that is, were there no drift. */
  double fromMiddle(int period) {
    return position + (double) period * layout.periodChips() - layout.windowChips() / 2.0;
  }

  /** The whole periods by which {@code other} comes later, to the nearest. */
  int periodsTo(BurstTrack other) {
    return (int) Math.round((other.position - position) / layout.periodChips());
  }

  /** The chips between a burst of this track and the nearest of {@code other}. */
  double distanceTo(BurstTrack other) {
    return Math.abs(other.position - position - (double) periodsTo(other) * layout.periodChips());
  }
}
