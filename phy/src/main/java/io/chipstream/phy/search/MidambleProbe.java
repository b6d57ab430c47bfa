package io.chipstream.phy.search;

import io.chipstream.kernels.BurstKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.dsp.ChipMath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Tries a code group's four midambles where a peak of the sync says that the beacon is. */
final class MidambleProbe {
  private static final int CODES = CellSetup.CELLS_PER_GROUP;
  private static final int COLUMNS = BurstKernel.COLUMNS;

  private record Place(int group, int centre, double position, double drift) {}

  private final Layout layout;
  private final BeaconMidambles midambles;
  private final FilteredGrid grid;
  private final ChipMath math = new ChipMath();
  private final double[] centres;
  private final double[] bins;
  private final int pieceChips;
  private final double[][] factors;
  private final double threshold;

  /** By centre and group: a row for each chip, of the four real parts and the imaginary ones. */
  private final float[][][] banks;

  private final float[] sums;
  private final double[] re;
  private final double[] im;
  private final PieceProducts[] products = new PieceProducts[CODES];

  /** Where nothing stood out, and the grid's {@link FilteredGrid#version} then. */
  private final Map<Place, Long> barren = new HashMap<>();

  MidambleProbe(
      Layout layout, BeaconMidambles midambles, FilteredGrid grid, Thresholds thresholds) {
    this.layout = layout;
    this.midambles = midambles;
    this.grid = grid;
    centres = layout.centres();
    bins = layout.frequencyBins(layout.midambleChips());
    pieceChips = layout.midambleChips() % 64 == 0 ? 64 : 48;
    int pieces = layout.midambleChips() / pieceChips;
    factors = new double[bins.length][];
    Arrays.setAll(factors, bin -> PieceProducts.factors(pieces, bins[bin] * pieceChips));
    threshold = Chance.score(layout.periods(), thresholds.sighting());
    banks = new float[centres.length][CellSetup.CELL_PARAMETERS / CODES][];
    sums = new float[2 * COLUMNS * pieces];
    re = new double[pieces];
    im = new double[pieces];
    Arrays.setAll(products, code -> new PieceProducts(pieces));
  }

  /** Drops what it has noted of the last window. */
  void restart() {
    barren.clear();
  }

  /** Those of the group's midambles that stand out on {@code track}, best first. */
  List<Sighting> sightings(int group, BurstTrack track) {
    int centre = nearestCentre(track.omega());
    Place place = new Place(group, centre, track.position(), track.drift());
    long version = grid.version(track.position(), layout.midambleChips());
    if (barren.getOrDefault(place, -1L) == version) {
      return List.of();
    }
    boolean[] hopeless = correlate(group, centre, track);
    NavigableMap<Double, Sighting> byScore = new TreeMap<>();
    for (int i = 0; i < CODES; i++) {
      if (!hopeless[i]) {
        int bin = bestBin(i);
        double score = products[i].power(factors[bin]);
        if (score > threshold) {
          byScore.put(
              score, new Sighting(group * CODES + i, track.withOmega(centres[centre] + bins[bin])));
        }
      }
    }
    if (byScore.isEmpty()) {
      barren.put(place, version);
      return List.of();
    }
    return List.copyOf(byScore.descendingMap().values());
  }

  private int nearestCentre(double omega) {
    int nearest = 0;
    for (int i = 1; i < centres.length; i++) {
      nearest = Math.abs(centres[i] - omega) < Math.abs(centres[nearest] - omega) ? i : nearest;
    }
    return nearest;
  }

  /** Adds up each code's products, and returns which codes it gave up. */
  private boolean[] correlate(int group, int centre, BurstTrack track) {
    for (PieceProducts product : products) {
      product.clear();
    }
    boolean[] hopeless = new boolean[CODES];
    int length = layout.midambleChips();
    float[] bank = bank(centre, group);
    ComplexBuffer chips = grid.chips();
    int[] periods = track.periods(length);
    for (int done = 0; done < periods.length; done++) {
      // Most peaks are noise, and half the window shows it.
      if (done >= 4 && done == periods.length / 2 && giveUpWeak(hopeless)) {
        break;
      }
      int at = grid.indexOf(track.start(periods[done]));
      for (int piece = 0; piece < re.length; piece++) {
        int from = piece * pieceChips;
        math.burstKernel.weighRows(
            chips.re(), chips.im(), at + from, bank, from, pieceChips, sums, 2 * COLUMNS * piece);
      }
      double weight = 1 / (math.moments(chips, at, length)[2] + length * Residual.FLOOR);
      for (int i = 0; i < CODES; i++) {
        if (!hopeless[i]) {
          addBurst(layout.air().codeNumber(group * CODES + i, periods[done]) % CODES, weight, i);
        }
      }
    }
    return hopeless;
  }

  private void addBurst(int column, double weight, int code) {
    for (int piece = 0; piece < re.length; piece++) {
      int byRe = 2 * COLUMNS * piece + column;
      int byIm = byRe + COLUMNS;
      re[piece] = sums[byRe] + sums[byIm + CODES];
      im[piece] = sums[byIm] - sums[byRe + CODES];
    }
    products[code].add(re, im, weight);
  }

  /** Returns whether no code is left. */
  private boolean giveUpWeak(boolean[] hopeless) {
    boolean all = true;
    for (int i = 0; i < CODES; i++) {
      hopeless[i] = products[i].power(factors[bestBin(i)]) < 0.4 * threshold;
      all &= hopeless[i];
    }
    return all;
  }

  private int bestBin(int code) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int bin = 0; bin < bins.length; bin++) {
      double power = products[code].power(factors[bin]);
      if (power > most) {
        most = power;
        best = bin;
      }
    }
    return best;
  }

  private float[] bank(int centre, int group) {
    if (banks[centre][group] == null) {
      int length = layout.midambleChips();
      float[] bank = new float[length * COLUMNS];
      for (int code = 0; code < CODES; code++) {
        ComplexBuffer chips = midambles.chips(group * CODES + code, 1).copy();
        math.despreadInPlace(chips, ChipMath.tone(-centres[centre], length));
        for (int chip = 0; chip < length; chip++) {
          bank[chip * COLUMNS + code] = chips.re()[chip];
          bank[chip * COLUMNS + CODES + code] = chips.im()[chip];
        }
      }
      banks[centre][group] = bank;
    }
    return banks[centre][group];
  }
}
