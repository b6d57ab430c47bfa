package io.chipstream.phy.search;

import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;

/** One path's gains at each midamble of a low-rate cell, and at the SYNC-DL 0.4 ms later. */
final class PathGains {
  private static final double WEAKEST_PATH = 0.1;

  /** Closer paths than this do not fade apart from each other. */
  private static final double APART_CHIPS = 0.75;

  /** Noise seldom brings this many times its expected energy. */
  private static final double CLEAR_EXCESS = 2.5;

  /** The share of a gain's power that fading at a walker's pace changes in a sub-frame. */
  private static final double SLOW_SHARE = 0.02;

  /** Keeps a fit finite on a channel with neither noise nor slope. */
  private static final double RIDGE = 1e-6;

  private record Pair(int period, Complex gain, Complex slope, Complex sync) {}

  /**
   * The log-likelihood of a pattern is {@code level + pull Re(correlation exp(-j turn))}, for a
   * turn of phase from midamble to sync.
   */
  record Fit(double level, double pull) {}

  private final List<Pair> pairs = new ArrayList<>();
  private final SyncPattern.Slot cancelled;

  /**
   * What a sync's gain is multiplied by, by the burst that was cancelled and that which was sent.
   */
  private final Complex[][] turns;

  /** Each pair's share of a {@link #correlation}, by the burst that was sent. */
  private final Complex[][] shares;

  private final double gainEnergy;
  private final double syncEnergy;
  private double gainNoise;
  private double syncNoise;

  /**
   * Those of a cell's strong paths, the strongest first.
   *
   * @param trust the share of its apparent signal-to-noise ratio that the sync really has
   */
  static List<PathGains> of(Cell cell, double trust, ChipMath math) {
    BurstTrain train = cell.beacon().train();
    List<Integer> paths = new ArrayList<>(cell.beacon().paths());
    paths.sort(Comparator.comparingDouble(tap -> -train.power(tap)));
    List<Integer> taken = new ArrayList<>();
    for (int tap : paths) {
      if (train.power(tap) >= WEAKEST_PATH * train.power(paths.get(0))
          && taken.stream()
              .allMatch(other -> Math.abs(train.delay(tap) - train.delay(other)) > APART_CHIPS)) {
        taken.add(tap);
      }
    }
    return taken.stream().map(tap -> new PathGains(cell, tap, trust, math)).toList();
  }

  private PathGains(Cell cell, int tap, double trust, ChipMath math) {

    this.cancelled = cell.pattern().slots().get(0);
    this.turns =
        cancelled.bursts().stream()
            .map(
                taken ->
                    cancelled.bursts().stream()
                        .map(sent -> math.correlate(taken, sent).divide(sent.length()))
                        .toArray(Complex[]::new))
            .toArray(Complex[][]::new);
    Beacon beacon = cell.beacon();
    Map<Integer, Despread> midambles =
        beacon.train().despread(tap).stream()
            .collect(Collectors.toMap(Despread::period, Function.identity()));
    double[] re = new double[2];
    double[] im = new double[2];
    for (Despread sync : cell.syncs().get(0).despread(beacon.paths().indexOf(tap))) {
      Despread midamble = midambles.get(sync.period());
      if (midamble != null) {
        int chips = midamble.chips().length();
        midamble.sumPieces(re, im);
        Complex slope = new Complex(re[1] - re[0], im[1] - im[0]);
        int syncChips = sync.chips().length();
        pairs.add(
            new Pair(
                sync.period(),
                midamble.sum().divide(chips),
                slope.divide(chips),
                sync.sum().divide(syncChips)));
        gainNoise += midamble.noise() / chips;
        syncNoise += sync.noise() / syncChips / trust;
      }
    }
    shares = new Complex[pairs.size()][turns.length];
    for (int i = 0; i < shares.length; i++) {
      Pair pair = pairs.get(i);
      Complex product = pair.sync().multiply(pair.gain().conjugate());
      Complex[] bySent = turns[cancelled.burst(pair.period())];
      Arrays.setAll(shares[i], sent -> product.multiply(bySent[sent]));
    }
    gainEnergy = dot(Pair::gain, Pair::gain).getReal() + Residual.FLOOR;
    syncEnergy = dot(Pair::sync, Pair::sync).getReal() + Residual.FLOOR;
  }

  /** Whether the gain holds even from one sub-frame to the next, but for a steady turn. */
  boolean holds() {
    Complex along = Complex.ZERO;
    double before = Double.MIN_NORMAL;
    double after = 0;
    for (int i = 1; i < pairs.size(); i++) {
      along = along.add(pairs.get(i).gain().multiply(pairs.get(i - 1).gain().conjugate()));
      before += ChipMath.power(pairs.get(i - 1).gain());
      after += ChipMath.power(pairs.get(i).gain());
    }
    double change = after - ChipMath.power(along) / before;
    return change < CLEAR_EXCESS * gainNoise + SLOW_SHARE * gainEnergy;
  }

  /** The sum of the syncs' gains under a pattern, times the conjugates of the midambles'. */
  Complex correlation(SyncPattern pattern) {
    SyncPattern.Slot slot = pattern.slots().get(0);
    double re = 0;
    double im = 0;
    for (int i = 0; i < shares.length; i++) {
      Complex share = shares[i][slot.burst(pairs.get(i).period())];
      re += share.getReal();
      im += share.getImaginary();
    }
    return new Complex(re, im);
  }

  /**
   * How well Gaussian gains explain a pattern's {@link #correlation}.
   *
   * @param faded the share of the sync's power that fading has made unlike the midamble
   */
  Fit fit(double faded) {
    int count = Math.max(1, pairs.size());
    double told = (1 - faded) * Math.max(0, 1 - gainNoise / gainEnergy);
    double signal = Math.max(0, syncEnergy - syncNoise);
    double variance = (syncNoise + (1 - told) * signal + Residual.FLOOR) / count;
    double scale = Math.sqrt(told * signal / gainEnergy);
    return new Fit(
        -count * StrictMath.log(variance) - (syncEnergy + told * signal) / variance,
        2 * scale / variance);
  }

  /**
   * A pattern's log-likelihood if the midambles' slopes help to predict the syncs. That still works
   * at 350 km/h, but takes a strong signal and more than a few sub-frames.
   */
  double withSlopes(SyncPattern pattern) {
    Function<Pair, Complex> syncs = syncs(pattern);
    Complex shared = dot(Pair::slope, Pair::gain).divide(gainEnergy);
    Function<Pair, Complex> rest = pair -> pair.slope().subtract(pair.gain().multiply(shared));
    double byGain = ChipMath.power(dot(syncs, Pair::gain)) / gainEnergy;
    double bySlope =
        ChipMath.power(dot(syncs, rest)) / (dot(rest, rest).getReal() + RIDGE * gainEnergy);
    double left = Math.max(syncEnergy - byGain - bySlope, RIDGE * syncEnergy);
    return -Math.max(0, pairs.size() - 2) * StrictMath.log(left / syncEnergy);
  }

  /** The syncs' gains, were this the pattern and not the one that is cancelled. */
  private Function<Pair, Complex> syncs(SyncPattern pattern) {
    SyncPattern.Slot slot = pattern.slots().get(0);
    return pair ->
        pair.sync().multiply(turns[cancelled.burst(pair.period())][slot.burst(pair.period())]);
  }

  private Complex dot(Function<Pair, Complex> a, Function<Pair, Complex> b) {
    double re = 0;
    double im = 0;
    for (Pair pair : pairs) {
      Complex x = a.apply(pair);
      Complex y = b.apply(pair);
      re += x.getReal() * y.getReal() + x.getImaginary() * y.getImaginary();
      im += x.getImaginary() * y.getReal() - x.getReal() * y.getImaginary();
    }
    return new Complex(re, im);
  }
}
