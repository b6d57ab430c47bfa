package io.chipstream.phy.search;

import io.chipstream.kernels.ScanKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.dsp.ChipMath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Tries a code group's four midambles where a peak of the sync says that the beacon is. */
final class MidambleProbe {
  private static final int CODES = CellSetup.CELLS_PER_GROUP;

  private record Place(int group, int centre, double position, double drift) {}

  private final Layout layout;
  private final BeaconMidambles midambles;
  private final FilteredGrid grid;
  private final ChipMath math = new ChipMath();
  private final double[] centres;
  private final double[] bins;
  private final int pieceChips;
  private final double packedEnergy;
  private final double[][] factors;
  private final double threshold;

  private final ScanKernel kernel = ScanKernel.create();

  /** For each centre, what takes its frequency and the midambles' turns out of a burst. */
  private final ComplexBuffer[] mixers;

  /** By code number, made when first tried. */
  private final int[][] signs = new int[CellSetup.CELL_PARAMETERS][];

  private final ComplexBuffer burst;
  private final float[] gains;
  private final float[] powers;
  private final int[] packed;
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
    packedEnergy = PackedStretch.mostEnergy(pieceChips);
    int pieces = layout.midambleChips() / pieceChips;
    factors = new double[bins.length][];
    Arrays.setAll(factors, bin -> PieceProducts.factors(pieces, bins[bin] * pieceChips));
    threshold = Chance.score(layout.periods(), thresholds.sighting());
    int length = layout.midambleChips();
    mixers = new ComplexBuffer[centres.length];
    Arrays.setAll(mixers, centre -> ChipMath.tone(-BeaconMidambles.TURN - centres[centre], length));
    burst = new ComplexBuffer(length);
    gains = new float[length / ScanKernel.BLOCK];
    powers = new float[length];
    packed = new int[length];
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
    int[] periods = track.periods(length);
    for (int done = 0; done < periods.length; done++) {
      // Most peaks are noise, and half the window shows it.
      if (done >= 4 && done == periods.length / 2 && giveUpWeak(hopeless)) {
        break;
      }
      pack(track.start(periods[done]), centre);
      for (int i = 0; i < CODES; i++) {
        if (!hopeless[i]) {
          addBurst(layout.air().codeNumber(group * CODES + i, periods[done]), i);
        }
      }
    }
    return hopeless;
  }

  /** Every burst is brought to one energy, so a loud one counts no more than a quiet one. */
  private void pack(double start, int centre) {
    int length = burst.length();
    grid.chips().copyTo(grid.indexOf(start), burst, 0, length);
    double energy = math.moments(burst, 0, length)[2] + length * Residual.FLOOR;
    Arrays.fill(gains, (float) Math.sqrt(packedEnergy / energy));
    math.multiply(burst, mixers[centre]);
    kernel.pack(burst.re(), burst.im(), gains, powers, packed, length);
  }

  private void addBurst(int number, int code) {
    if (signs[number] == null) {
      byte[] chips = midambles.signs(number, 1);
      signs[number] = IntStream.range(0, chips.length).map(chip -> chips[chip]).toArray();
    }
    for (int piece = 0; piece < re.length; piece++) {
      int sum = kernel.sumSigned(packed, signs[number], piece * pieceChips, pieceChips);
      re[piece] = sum;
      im[piece] = sum << 16;
    }
    products[code].add(re, im, 1 / (packedEnergy * PackedStretch.UNPACKED));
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
}
