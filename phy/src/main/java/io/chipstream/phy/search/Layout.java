package io.chipstream.phy.search;

import io.chipstream.kernels.SearchKernel;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.BurstType;
import java.util.stream.IntStream;

/** The measures, in chips, of a search window on one air interface. */
record Layout(AirInterface air, int frames) {
  /** Cells are sought this far either side of the receiver's frequency. */
  static final double MAX_OFFSET_HZ = 10_000;

  /** The largest error of the receiver's clock that is sought, in chips a chip. */
  static final double MAX_DRIFT = 5e-6;

  /** A correlation this many cycles off in frequency loses 0.4 dB. */
  private static final double BIN_CYCLES = 0.17;

  /** The timing error that one drift hypothesis may leave at the window's ends. */
  private static final double DRIFT_ERROR_CHIPS = 0.3;

  int windowChips() {
    return frames * air.frame().chips();
  }

  /** From one beacon to the next: a sub-frame at low rate, else a frame. */
  int periodChips() {
    return air.frame().subframeChips();
  }

  int periods() {
    return frames * air.frame().subframes();
  }

  BurstType beaconBurst() {
    return air.frame().defaultBurstType();
  }

  int midambleChips() {
    return beaconBurst().midambleChips();
  }

  /** How far either side of a path its echoes are sought: a quarter of the basic midamble. */
  int echoChips() {
    return beaconBurst().basicMidambleChips() / 4 / SearchKernel.RUN * SearchKernel.RUN;
  }

  /** Converts a frequency to radians a chip. */
  double omega(double hertz) {
    return 2 * Math.PI * hertz / air.frame().chipRateHz();
  }

  /** The frequencies, in radians a chip, at which to try a correlation of {@code chips}. */
  double[] frequencyBins(int chips) {
    double cycles = MAX_OFFSET_HZ * chips / air.frame().chipRateHz();
    return centres((int) Math.ceil(cycles / BIN_CYCLES), omega(MAX_OFFSET_HZ));
  }

  /** The clock errors to try; the longer the window, the more. */
  double[] drifts() {
    double slip = MAX_DRIFT * windowChips() / 2;
    return centres((int) Math.ceil(slip / DRIFT_ERROR_CHIPS) | 1, MAX_DRIFT);
  }

  /** The centres of equal parts of the range from {@code -limit} to {@code limit}. */
  private static double[] centres(int count, double limit) {
    return IntStream.range(0, count)
        .mapToDouble(i -> limit * (2 * i + 1 - count) / count)
        .toArray();
  }
}
