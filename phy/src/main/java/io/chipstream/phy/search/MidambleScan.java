package io.chipstream.phy.search;

import io.chipstream.phy.air.CellSetup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Scores a list of midambles at every half chip within an echo's distance of a known beacon. */
final class MidambleScan {
  /** The midamble m(k) that has the code number {@code code} in the window's period 0. */
  record Target(int code, int k) {}

  /** A target that stands out, {@code delay} chips after the known beacon. */
  record Peak(Target target, double delay, double omega, double score) {}

  private final Layout layout;
  private final BeaconMidambles midambles;
  private final FilteredGrid grid;
  private final double[] bins;
  private final int lags;
  private final SlidingCorrelator correlator;
  private final ScoreRow row;
  private final float[] scores;
  private final SlidingCorrelator.@Nullable Code[][] compiled;

  /**
   * Sets a scan up.
   *
   * @param bins the frequencies to try, relative to that of the track that is scanned
   * @param surprise what a peak must reach, were the rest white noise
   */
  MidambleScan(
      Layout layout, BeaconMidambles midambles, FilteredGrid grid, double[] bins, double surprise) {
    this.layout = layout;
    this.midambles = midambles;
    this.grid = grid;
    this.bins = bins;
    lags = 2 * layout.echoChips();
    compiled = new SlidingCorrelator.Code[CellSetup.CELL_PARAMETERS][midambles.shifts().count()];
    int length = layout.midambleChips();
    correlator =
        new SlidingCorrelator(length, bins.length > 1 ? length / 4 : length, lags, bins, 2 * lags);
    scores = new float[2 * lags];
    row = new ScoreRow(lags, Chance.score(layout.periods(), surprise));
  }

  /** The peaks around {@code track}, best first. */
  List<Peak> peaks(BurstTrack track, List<Target> targets) {
    float[][] totals = correlate(track, targets);
    List<Peak> peaks = new ArrayList<>();
    for (int i = 0; i < totals.length; i++) {
      for (int bin = 0; bin < bins.length; bin++) {
        correlator.score(totals[i], 0, bin, scores, 0, scores.length);
        row.offer(bin, scores, 0);
      }
      for (ScoreRow.Peak peak : row.takePeaks()) {
        double omega = track.omega() + bins[peak.hypothesis()];
        peaks.add(new Peak(targets.get(i), peak.lag() - layout.echoChips(), omega, peak.score()));
      }
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.score()));
    return peaks;
  }

  private float[][] correlate(BurstTrack track, List<Target> targets) {
    grid.refresh();
    correlator.tune(BeaconMidambles.TURN + track.omega());
    float[][] totals = new float[targets.size()][correlator.rows() * 2 * lags];
    for (int period : track.periods(layout.midambleChips())) {

      for (int half = 0; half < 2; half++) {
        correlator.load(grid, track.start(period) - layout.echoChips() + half / 2.0);
        for (int i = 0; i < totals.length; i++) {
          correlator.add(codeIn(period, targets.get(i)), totals[i], half * lags, 2 * lags);
        }
      }
    }
    return totals;
  }

  private SlidingCorrelator.Code codeIn(int period, Target target) {
    int number = layout.air().codeNumber(target.code(), period);
    SlidingCorrelator.Code code = compiled[number][target.k() - 1];
    if (code == null) {
      code = correlator.compile(midambles.signs(number, target.k()));
      compiled[number][target.k() - 1] = code;
    }
    return code;
  }
}
