package io.chipstream.phy.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/**
 * Step 1: scores the SYNC-DL codes, or the primary code, at every half chip of the period.
 *
 * <p>Bursts add in power, so fading does no harm. The period is cut into tiles, and after a
 * cancellation only the tiles that it touched are scored again.
 */
final class SyncScan {
  /** A tile gives this many times its share of the peaks at most, so that none hides the rest. */
  private static final int TILE_QUOTA = 4;

  /**
   * A place where a scanned code may lie.
   *
   * @param rank roughly its standard deviations above chance
   */
  record Peak(int code, BurstTrack track, double rank) {}

  private final Layout layout;
  private final FilteredGrid grid;
  private final SyncCodes.Scan scan;
  private final double[] bins;
  private final double[] drifts;
  private final int tileChips;
  private final int codes;
  private final int quota;
  private final TileScorer scorer;
  private final ScoreRow once;
  private final ScoreRow twice;

  /** For each tile, rows of scores by code, drift and frequency. Only a repeat needs them kept. */
  private final float[][] scores;

  /** For each tile, its best peaks, best first. */
  private final List<List<Peak>> peaks;

  private final BitSet stale = new BitSet();

  SyncScan(Layout layout, SyncCodes.Scan scan, FilteredGrid grid) {
    this.layout = layout;
    this.grid = grid;
    this.scan = scan;
    scorer = new TileScorer(layout, scan, grid);
    bins = scorer.bins();
    drifts = layout.drifts();
    tileChips = scan.tileChips();
    codes = scan.codes().size();
    scores = new float[layout.periodChips() / tileChips][];
    float[] shared = new float[scorer.row(codes, 0)];
    Arrays.setAll(scores, tile -> scan.repeatChips().isPresent() ? shared.clone() : shared);
    peaks = new ArrayList<>(Collections.nCopies(scores.length, List.of()));
    quota = TILE_QUOTA * Math.max(4, scan.candidates() / scores.length);
    double surprise =
        StrictMath.log(scores.length * (scores[0].length / (3.0 * scan.candidates())));
    once = new ScoreRow(tileChips, Chance.score(layout.periods(), surprise));
    twice = new ScoreRow(tileChips, Chance.score(2 * layout.periods(), surprise));
  }

  /** The best peaks of the residual as it now is, best first. */
  Iterator<Peak> peaks() {
    noteChanges();
    rescore((BitSet) stale.clone());
    return new BestFirst(Double.NEGATIVE_INFINITY);
  }

  /** The peaks of the last scan, down to a rank. */
  Iterator<Peak> peaksAbove(double rank) {
    noteChanges();
    return new BestFirst(rank);
  }

  /**
   * The best peaks with only the tile of an earlier peak brought up to date. In a network with
   * common timing the next cell is there, and cells elsewhere still show as they did.
   */
  Iterator<Peak> peaksAfter(Peak earlier) {
    noteChanges();
    BitSet tiles = new BitSet();
    tiles.set((int) earlier.track().position() / tileChips);
    tiles.and(stale);
    rescore(tiles);
    return new BestFirst(Double.NEGATIVE_INFINITY);
  }

  private void rescore(BitSet tiles) {
    stale.andNot(tiles);
    boolean repeats = scan.repeatChips().isPresent();
    for (int tile = tiles.nextSetBit(0); tile >= 0; tile = tiles.nextSetBit(tile + 1)) {
      scorer.score(tile, scores[tile]);
      if (!repeats) {
        peaks.set(tile, pick(tile));
      }
    }
    for (int tile = 0; repeats && tile < scores.length; tile++) {
      if (tiles.get(tile) || tiles.get(repeatOf(tile))) {
        peaks.set(tile, pick(tile));
      }
    }
  }

  /** Merges the tiles' peaks only as far as they are asked for. Mostly the first few will do. */
  private final class BestFirst implements Iterator<Peak> {
    private final int[] taken = new int[peaks.size()];
    private final double[] nextRanks = new double[taken.length];
    private final double lowest;
    private int left = scan.candidates();
    private int best;

    BestFirst(double lowest) {
      this.lowest = lowest;
      Arrays.setAll(nextRanks, this::nextRank);
      findBest();
    }

    private void findBest() {
      double most = Double.NEGATIVE_INFINITY;
      for (int tile = 0; tile < nextRanks.length; tile++) {
        if (nextRanks[tile] > most) {
          most = nextRanks[tile];
          best = tile;
        }
      }
    }

    private double nextRank(int tile) {
      List<Peak> own = peaks.get(tile);
      return taken[tile] < own.size() ? own.get(taken[tile]).rank() : Double.NEGATIVE_INFINITY;
    }

    @Override
    public boolean hasNext() {
      return left > 0 && nextRanks[best] > lowest;
    }

    @Override
    public Peak next() {
      Peak peak = peaks.get(best).get(taken[best]++);
      nextRanks[best] = nextRank(best);
      left--;
      findBest();
      return peak;
    }
  }

  private void noteChanges() {
    grid.refresh();
    int slip = layout.slipChips();
    int reach = scan.codes().get(0).length + slip;
    BitSet blocks = grid.takeChanges();
    for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
      int chip = block * Residual.BLOCK - Residual.MARGIN;
      int last = Math.floorDiv(chip + Residual.BLOCK + slip, tileChips);
      for (int tile = Math.floorDiv(chip - reach, tileChips); tile <= last; tile++) {
        stale.set(Math.floorMod(tile, scores.length));
      }
    }
  }

  private int repeatOf(int tile) {
    return (tile + scan.repeatChips().orElse(0) / tileChips) % scores.length;
  }

  private List<Peak> pick(int tile) {
    List<Peak> found = new ArrayList<>();
    collect(tile, scores[tile], once, layout.periods(), found);
    if (scan.repeatChips().isPresent()) {
      float[] sums = scores[repeatOf(tile)].clone();
      for (int i = 0; i < sums.length; i++) {
        sums[i] += scores[tile][i];
      }
      collect(tile, sums, twice, 2 * layout.periods(), found);
    }
    trim(found);
    return found;
  }

  private void trim(List<Peak> found) {
    found.sort((a, b) -> Double.compare(b.rank(), a.rank()));
    found.subList(Math.min(quota, found.size()), found.size()).clear();
  }

  private void collect(int tile, float[] rows, ScoreRow row, int bursts, List<Peak> found) {
    row.setFloor(0);
    for (int code = 0; code < codes; code++) {
      // Beside a strong cell a tile has thousands of peaks, and most need not be looked at.
      if (found.size() >= 2 * quota) {
        trim(found);
        double root = found.get(quota - 1).rank() / 2 + Math.sqrt(bursts);
        row.setFloor(root * root);
      }
      for (int hypothesis = 0; hypothesis < drifts.length * bins.length; hypothesis++) {
        row.offer(hypothesis, rows, scorer.row(code, hypothesis));
      }
      for (ScoreRow.Peak peak : row.takePeaks()) {
        double omega = bins[peak.hypothesis() % bins.length];
        double drift = drifts[peak.hypothesis() / bins.length];
        BurstTrack track = new BurstTrack(layout, tile * tileChips + peak.lag(), omega, drift);
        found.add(new Peak(code, track, 2 * (Math.sqrt(peak.score()) - Math.sqrt(bursts))));
      }
    }
  }
}
