package io.chipstream.phy.search;

import io.chipstream.kernels.ChipKernel;
import java.util.Arrays;
import java.util.List;

/**
 * Adds up the first step's scores over a window, for one tile of the period. With several drift
 * hypotheses, each burst is still correlated only once: the hypotheses differ in where they add it.
 */
final class TileScorer {
  /** The lags either side of a tile into which a drifting burst may move are a multiple of this. */
  private static final int DRIFT_ROOM = 32;

  private final Layout layout;
  private final FilteredGrid grid;
  private final ChipKernel kernel = ChipKernel.create();
  private final double[] turns;
  private final double[] nearBins;
  private final double[] bins;
  private final double[] drifts;
  private final int tileChips;
  private final int room;
  private final int lags;
  private final SlidingCorrelator correlator;
  private final List<SlidingCorrelator.Code> codes;
  private final float[] burstTotals;

  /** The correlator's rows, by code and drift. */
  private final float[] totals;

  TileScorer(Layout layout, SyncCodes.Scan scan, FilteredGrid grid) {
    this.layout = layout;
    this.grid = grid;
    int codeChips = scan.codes().get(0).length;
    turns = Arrays.stream(layout.centres()).map(centre -> scan.turn() + centre).toArray();
    nearBins = layout.frequencyBins(codeChips);
    bins =
        Arrays.stream(layout.centres())
            .flatMap(centre -> Arrays.stream(nearBins).map(bin -> centre + bin))
            .toArray();
    drifts = layout.drifts();
    tileChips = scan.tileChips();
    boolean drifting = drifts.length > 1 || drifts[0] != 0;
    room = drifting ? (layout.slipChips() / DRIFT_ROOM + 1) * DRIFT_ROOM : 0;
    lags = tileChips + 2 * room;
    correlator = new SlidingCorrelator(codeChips, scan.pieceChips(), lags, nearBins, 2 * tileChips);
    codes = scan.codes().stream().map(correlator::compile).toList();
    burstTotals = new float[correlator.rows() * lags];
    totals = new float[totalsOf(codes.size(), 0)];
  }

  double[] bins() {
    return bins;
  }

  /**
   * Where a row of a tile's scores starts: those of the whole chips, then those of the halves.
   *
   * @param hypothesis counts frequencies within drifts
   */
  int row(int code, int hypothesis) {
    return (code * drifts.length * bins.length + hypothesis) * 2 * tileChips;
  }

  private int totalsOf(int code, int drift) {
    return (code * drifts.length + drift) * correlator.rows() * 2 * tileChips;
  }

  void score(int tile, float[] scores) {
    for (int centre = 0; centre < turns.length; centre++) {
      correlator.tune(turns[centre]);
      correlate(tile);
      for (int code = 0; code < codes.size(); code++) {
        for (int drift = 0; drift < drifts.length; drift++) {
          for (int bin = 0; bin < nearBins.length; bin++) {
            int at = row(code, drift * bins.length + centre * nearBins.length + bin);
            correlator.score(totals, totalsOf(code, drift), bin, scores, at, 2 * tileChips);
          }
        }
      }
    }
  }

  private void correlate(int tile) {
    Arrays.fill(totals, 0);
    BurstTrack track = new BurstTrack(layout, tile * tileChips, 0, 0);
    for (int half = 0; half < 2; half++) {
      for (int period = 0; period < layout.periods(); period++) {
        correlator.load(grid, track.start(period) - room + half / 2.0);
        for (int code = 0; code < codes.size(); code++) {
          if (room == 0) {
            int at = totalsOf(code, 0) + half * tileChips;
            correlator.add(codes.get(code), totals, at, 2 * tileChips);
          } else {
            addForEachDrift(code, half, track.fromMiddle(period));
          }
        }
      }
    }
  }

  private void addForEachDrift(int code, int half, double fromMiddle) {
    Arrays.fill(burstTotals, 0);
    correlator.add(codes.get(code), burstTotals, 0, lags);
    for (int drift = 0; drift < drifts.length; drift++) {
      int halves = half - (int) Math.round(2 * drifts[drift] * fromMiddle);
      for (int row = 0; row < correlator.rows(); row++) {
        int at = totalsOf(code, drift) + (2 * row + (halves & 1)) * tileChips;
        kernel.addScaled(burstTotals, row * lags + room - (halves >> 1), 1, totals, at, tileChips);
      }
    }
  }
}
