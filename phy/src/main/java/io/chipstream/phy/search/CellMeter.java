package io.chipstream.phy.search;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.SyncSetup;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Pulse;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Measures a found cell's timing, frequency and powers. */
final class CellMeter {
  private final Cell cell;
  private final boolean timed;
  private final Beacon beacon;
  private final BurstTrain midambles;
  private final Layout layout;
  private final ChipMath math;

  /** The cells, this one first, whose syncs cannot be told apart. */
  private final List<Cell> sharers;

  /** Places in the beacon's list of paths. */
  private final List<Integer> paths;

  private final int strongest;
  private final double midamblePower;
  private final double syncPower;

  /** Unless the cell is {@code timed}, the phases of its sync pattern may be wrong. */
  CellMeter(Cell cell, List<Cell> cells, boolean timed, ChipMath math) {
    this.timed = timed;
    this.cell = cell;
    this.beacon = cell.beacon();
    this.midambles = beacon.train();
    this.layout = beacon.track().layout();
    this.math = math;
    this.sharers =
        Stream.concat(
                Stream.of(cell),
                cells.stream().filter(c -> c.sharesSyncWith(cell) || cell.sharesSyncWith(c)))
            .toList();
    this.paths = pathsWithSync();
    this.strongest = Collections.max(paths, Comparator.comparingDouble(this::responseAt));
    this.midamblePower = power(midambles, paths.stream().map(this::tapOf).toList(), 0);
    this.syncPower = sharers.size() > 1 ? sharedSyncRatio() * midamblePower : ownSyncPower();
  }

  /**
   * Makes the report.
   *
   * @param unit the milliwatts of a power of 1 in the residual
   */
  Detection detection(long firstFrame, double unit, Thresholds thresholds) {
    int beaconCodes = CellSetup.of(layout.air(), 0).beacon(0).codes().size();
    SyncSetup setup = cell.pattern().setup();
    return new Detection(
        beacon.sighting().codeIn(cell.pattern().shift()),
        timed ? timing(firstFrame) : null,
        rounded(layout.baseHz() + omega() / layout.omega(1), 10),
        rounded(Decibels.fromPower(syncPower * unit), 100),
        rounded(Decibels.fromPower(midamblePower * unit / beaconCodes), 100),
        setup == null ? null : setup.schCase(),
        setup == null ? null : setup.bits(),
        rounded(1 - thresholds.report() / cell.surprise(), 1000));
  }

  /** The mean power of the channel's response at the strongest path. */
  double peak() {
    return responseAt(strongest) / Math.max(1, midambles.fits().size());
  }

  /** How much later the middle of its paths' power comes with each chip of the window. */
  double wander() {
    SimpleRegression line = new SimpleRegression();
    for (BurstTrain.Fit fit : midambles.fits()) {
      double power = Double.MIN_NORMAL;
      double moment = 0;
      for (int tap : beacon.paths()) {
        power += ChipMath.power(fit.gains()[tap]);
        moment += ChipMath.power(fit.gains()[tap]) * midambles.delay(tap);
      }
      line.addData(beacon.track().fromMiddle(fit.period()), moment / power);
    }
    return line.getN() < 2 ? 0 : line.getSlope();
  }

  private int tapOf(int path) {
    return beacon.paths().get(path);
  }

  /** Another channel's midamble can pass for a late path, but it brings no sync with it. */
  private List<Integer> pathsWithSync() {
    List<Integer> all = IntStream.range(0, beacon.paths().size()).boxed().toList();
    int surest = Collections.max(all, Comparator.comparingDouble(this::syncAlongMidamble));
    double least = syncRatio(surest) / 3;
    return all.stream().filter(path -> sharers.size() > 1 || syncRatio(path) >= least).toList();
  }

  /** The mean product of a path's sync gain and its midamble gain, which noise does not bias. */
  private double syncAlongMidamble(int path) {
    Complex sum = Complex.ZERO;
    int count = 0;
    for (BurstTrain.Fit sync : cell.syncs().get(0).fits()) {
      Optional<BurstTrain.Fit> midamble = midambles.fitIn(sync.period());
      if (midamble.isPresent()) {
        sum = sum.add(sync.gains()[path].multiply(midamble.get().gains()[tapOf(path)].conjugate()));
        count++;
      }
    }
    return sum.abs() / Math.max(1, count);
  }

  /** The amplitude of a path's sync over that of its midamble. */
  private double syncRatio(int path) {
    return syncAlongMidamble(path) / (midambles.power(tapOf(path)) + Double.MIN_NORMAL);
  }

  /** The power of the channel's response at a path's delay, to which its neighbours add. */
  private double responseAt(int path) {
    double power = 0;
    for (Complex response :
        responses(midambles, paths.stream().map(this::tapOf).toList(), tapOf(path))) {
      power += ChipMath.power(response);
    }
    return power;
  }

  /** For each fit, what some copies add up to at the delay of one. */
  private static Complex[] responses(BurstTrain train, List<Integer> copies, int at) {
    Complex[] responses = new Complex[train.fits().size()];
    Arrays.fill(responses, Complex.ZERO);
    for (int copy : copies) {
      double pulse = Pulse.RAISED_COSINE.valueAt(train.delay(copy) - train.delay(at));
      for (int i = 0; i < responses.length; i++) {
        responses[i] = responses[i].add(train.fits().get(i).gains()[copy].multiply(pulse));
      }
    }
    return responses;
  }

  /**
   * The mean power of some copies together, less that of the noise in their gains, and less {@code
   * deviations} standard deviations of the estimate.
   */
  private static double power(BurstTrain train, List<Integer> copies, double deviations) {
    double power = 0;
    for (int copy : copies) {
      Complex[] responses = responses(train, copies, copy);
      for (int i = 0; i < responses.length; i++) {
        power += responses[i].multiply(train.fits().get(i).gains()[copy].conjugate()).getReal();
      }
    }
    int count = Math.max(1, train.fits().size());
    double noise = train.despread(copies.get(0)).stream().mapToDouble(Despread::noise).sum();
    noise /= (double) count * train.length();
    double signal = Math.max(power / count - copies.size() * noise, Residual.FLOOR);
    double variance = (2 * signal + copies.size() * noise) * noise / count;
    return signal - deviations * Math.sqrt(variance);
  }

  /**
   * Measured along the midambles' gains, the power is the least noisy, but reads low in fast
   * fading. So the bursts' own power takes over where it is surely the higher.
   */
  private double ownSyncPower() {
    double along = paths.stream().mapToDouble(this::syncAlongMidamble).sum();
    double noisyPower = paths.stream().mapToDouble(path -> midambles.power(tapOf(path))).sum();
    double ratio = along / Math.min(noisyPower, unbiasedTapPower());
    double power = Math.max(ratio * ratio * midamblePower, Residual.FLOOR);
    for (BurstTrain train : cell.syncs()) {
      power = Math.max(power, power(train, paths, 1));
    }
    return power;
  }

  private double unbiasedTapPower() {
    return paths.stream().mapToDouble(path -> power(midambles, List.of(tapOf(path)), 0)).sum();
  }

  /** Cells that share a sync are taken to send it at the same ratio to their midambles. */
  private double sharedSyncRatio() {
    double sent = Double.MIN_NORMAL;
    double expected = Double.MIN_NORMAL;
    for (BurstTrain.Fit fit : cell.syncs().get(0).fits()) {
      Complex sync = Complex.ZERO;
      Complex midamble = Complex.ZERO;
      for (Cell sharer : sharers) {
        Beacon its = sharer.beacon();
        int tap = its.strongestPath();
        Complex turn =
            ChipMath.phasor(its.turnTo(sharer.pattern().slots().get(0), its.track().omega()));
        sync = sync.add(gain(sharer.syncs().get(0), fit.period(), its.paths().indexOf(tap)));
        midamble = midamble.add(gain(its.train(), fit.period(), tap).multiply(turn));
      }
      sent += ChipMath.power(sync);
      expected += ChipMath.power(midamble);
    }
    return sent / expected;
  }

  private static Complex gain(BurstTrain train, int period, int copy) {
    return train.fitIn(period).map(fit -> fit.gains()[copy]).orElse(Complex.ZERO);
  }

  /** The cell's frequency in radians a chip. */
  double omega() {
    FrequencyEstimator estimator = new FrequencyEstimator(beacon.track(), math);
    estimator.add(midambles.despread(tapOf(strongest)), 0, Math.sqrt(midamblePower));
    for (int slot = 0; slot < cell.syncs().size() && timed && sharers.size() == 1; slot++) {
      estimator.add(cell.syncs().get(slot).despread(strongest), slot, Math.sqrt(syncPower));
    }
    return estimator.fine();
  }

  private double timing(long firstFrame) {
    int frameChips = layout.air().frame().chips();
    double start =
        beacon.track().position()
            + midambles.delay(tapOf(strongest))
            - layout.beaconBurst().midambleStart()
            - (double) cell.pattern().shift() * layout.periodChips()
            + (double) (firstFrame % 2) * frameChips;
    return Math.floorMod(Math.round(start * 100), 2L * frameChips * 100) / 100.0;
  }

  static double rounded(double value, int steps) {
    return (double) Math.round(value * steps) / steps;
  }
}
