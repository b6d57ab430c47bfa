package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.MidambleShifts;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a cell's echoes, and the midambles of other channels in its beacon's slot. Both must be
 * cancelled before weaker cells show.
 */
final class TapFinder {
  /** About one window in twenty gains a tap from noise, which does no harm. */
  private static final double SURPRISE = 10;

  /** Taps with less of the strongest one's power than this are not worth their time. */
  private static final double LEAST_POWER = 1e-3;

  private static final double CLOSEST_CHIPS = 0.3;
  private static final int EDGE_CHIPS = 2;
  private static final int MOST_TAPS = 32;
  private static final int MOST_PASSES = 8;
  private static final int PEAKS_A_PASS = 8;

  /** Peaks further below the best than this may be its sidelobes, and wait for the next pass. */
  private static final double PEAK_SHARE = 0.3;

  private final Residual residual;
  private final BeaconMidambles midambles;
  private final FilteredGrid grid;
  private final boolean exact;
  private final MidambleScan scan;

  /**
   * Sets a finder up.
   *
   * @param exact whether peaks are judged at their very delays, and not on the quicker grid
   */
  TapFinder(
      Layout layout,
      Residual residual,
      BeaconMidambles midambles,
      FilteredGrid grid,
      boolean exact) {
    this.residual = residual;
    this.midambles = midambles;
    this.grid = grid;
    this.exact = exact;
    this.scan = new MidambleScan(layout, midambles, grid, new double[] {0}, SURPRISE);
  }

  /** Refits and cancels a beacon with the taps that the residual now supports. */
  void update(Beacon beacon) {
    beacon.refine();
    for (int pass = 0; pass < MOST_PASSES && beacon.taps().size() < MOST_TAPS; pass++) {
      List<Tap> taps = new ArrayList<>(beacon.taps());
      if (!taps.addAll(newTaps(beacon))) {
        break;
      }
      beacon.setTaps(taps);
      beacon.refine();
    }
    prune(beacon);
  }

  private List<Tap> newTaps(Beacon beacon) {
    List<MidambleScan.Target> targets =
        IntStream.rangeClosed(1, midambles.shifts().count())
            .mapToObj(k -> new MidambleScan.Target(beacon.sighting().code(), k))
            .toList();
    List<MidambleScan.Peak> peaks = scan.peaks(beacon.track(), targets);
    List<Tap> tried = new ArrayList<>();
    List<Tap> found = new ArrayList<>();
    for (MidambleScan.Peak peak : peaks) {
      if (tried.size() == PEAKS_A_PASS || peak.score() < PEAK_SHARE * peaks.get(0).score()) {
        break;
      }
      Tap tap = new Tap(peak.target().k(), peak.delay());
      if (tried.stream().noneMatch(other -> cyclicDistance(tap, other) < 2)) {
        tried.add(tap);
        if (beacon.taps().stream().noneMatch(old -> crowds(old, tap)) && isReal(tap, beacon)) {
          found.add(tap);
        }
      }
    }
    return found;
  }

  /** A later midamble looks like a later path of an earlier one, but for its ends. */
  private double cyclicDistance(Tap a, Tap b) {
    MidambleShifts shifts = midambles.shifts();
    double apart = (a.delay() - shifts.shift(a.k())) - (b.delay() - shifts.shift(b.k()));
    return Math.abs(Math.IEEEremainder(apart, shifts.type().basicMidambleChips()));
  }

  /** Taps this alike would fit the data beside the midamble with large, opposite gains. */
  private boolean crowds(Tap a, Tap b) {
    return cyclicDistance(a, b) < (a.k() == b.k() ? CLOSEST_CHIPS : 2 * CLOSEST_CHIPS);
  }

  /** Most peaks are other cells' cross-correlation, so this fits nothing. */
  private boolean isReal(Tap tap, Beacon beacon) {
    BurstTrack track = beacon.track();
    int length = beacon.train().length();
    Span clear = clear(tap.delay(), beacon);
    ComplexBuffer tone = residual.tone(track.omega(), length);
    List<Despread> bursts = new ArrayList<>();
    ComplexBuffer chips = new ComplexBuffer(length);
    double power = 0;
    for (int period : track.periods(length)) {
      double start = track.start(period) + tap.delay();
      if (exact) {
        residual.read(start, residual.pulse.delayed(start).matched(), chips, 0, length);
      } else {
        grid.chips().copyTo(grid.indexOf(start), chips, 0, length);
      }
      residual.math.despreadInPlace(
          chips, midambles.chips(beacon.sighting().codeIn(period), tap.k()));
      residual.math.despreadInPlace(chips, tone);
      Despread burst = Despread.of(period, start, chips, clear, residual.math);
      bursts.add(burst);
      power += ChipMath.power(burst.sum()) / clear.chips() / clear.chips();
    }
    power /= Math.max(1, bursts.size());
    beacon.glimpse(tap, power);
    return power > LEAST_POWER * beacon.train().power(beacon.strongestPath())
        && Evidence.of(bursts, residual.math).surprise() > SURPRISE;
  }

  /**
   * A tap is judged by its chips that lie within the strongest path's midamble. The rest lie in
   * data, whose few codes can match a midamble far better than noise does.
   */
  private static Span clear(double delay, Beacon beacon) {
    BurstTrain train = beacon.train();
    int late = (int) Math.round(delay - train.delay(beacon.strongestPath()));
    return new Span(
        Math.max(0, -late) + EDGE_CHIPS, train.length() - Math.abs(late) - 2 * EDGE_CHIPS);
  }

  private double surprise(int tap, Beacon beacon) {
    Span clear = clear(beacon.train().delay(tap), beacon);
    List<Despread> bursts =
        beacon.train().despread(tap).stream()
            .map(burst -> burst.part(clear, residual.math))
            .toList();
    return Evidence.of(bursts, residual.math).surprise();
  }

  /** Drops what was another cell's cross-correlation, or has run into a stronger tap. */
  private void prune(Beacon beacon) {
    List<Tap> taps = beacon.taps();
    BurstTrain train = beacon.train();
    int strongest = beacon.strongestPath();
    List<Tap> kept = new ArrayList<>(List.of(taps.get(strongest)));
    for (int i = 0; i < taps.size(); i++) {
      Tap tap = taps.get(i);
      if (kept.stream().noneMatch(other -> crowds(other, tap))
          && train.power(i) > LEAST_POWER / 2 * train.power(strongest)
          && surprise(i, beacon) > SURPRISE / 2) {
        kept.add(tap);
      }
    }
    if (kept.size() < taps.size()) {
      beacon.setTaps(kept);
      beacon.refine();
    }
  }
}
