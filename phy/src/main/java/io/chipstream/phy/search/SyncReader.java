package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * The last step: with a beacon's midambles as the reference, picks the sync pattern that its cell
 * sends, and tests that the sync is there at all.
 *
 * <p>The sync in the beacon's slot adds coherently over paths and periods. That of slot k + 8 is
 * too far from the midamble to keep its phase under fading, and adds in power.
 */
final class SyncReader {
  /**
   * The likeliest pattern, and its surprise (see {@link Chance}).
   *
   * @param colour see {@link Despread#colour}
   * @param patterns all the group's
   */
  record Reading(SyncPattern pattern, double surprise, double colour, List<SyncPattern> patterns) {}

  /** A received burst, mixed down and weighted. */
  private final class Received {
    final int period;
    final ComplexBuffer chips;
    final double power;

    /** With each of the group's bursts, real part first; NaN until a pattern asks for it. */
    final double[] correlations;

    Received(int period, ComplexBuffer chips, double floor, SyncPattern.Slot slot) {
      this.period = period;
      this.chips = chips;
      this.power = math.moments(chips, 0, chips.length())[2] / chips.length() + floor;
      this.correlations = new double[2 * slot.bursts().size()];
      Arrays.fill(correlations, Double.NaN);
    }

    /** Returns where {@link #correlations} has that with the slot's burst. */
    int correlate(SyncPattern.Slot slot) {
      int at = 2 * slot.burst(period);
      if (Double.isNaN(correlations[at])) {
        fill(at, slot.chips(period));
      }
      return at;
    }

    private void fill(int at, ComplexBuffer sent) {
      Complex correlation = math.correlate(chips, sent);
      correlations[at] = correlation.getReal();
      correlations[at + 1] = correlation.getImaginary();
    }
  }

  private final Residual residual;
  private final ChipMath math;
  private final SyncCodes codes;

  SyncReader(Residual residual, SyncCodes codes) {
    this.residual = residual;
    this.math = residual.math;
    this.codes = codes;
  }

  /** Reads the sync of a cell whose own sync is not cancelled. */
  Reading read(Beacon beacon) {
    List<SyncPattern> patterns = codes.patterns(beacon.sighting().group());
    List<SyncPattern.Slot> slots = patterns.get(patterns.size() - 1).slots();
    List<Received> near = raked(beacon, slots.get(0));
    List<Received> far = slots.size() > 1 ? strongestPath(beacon, slots.get(1)) : List.of();
    double noise = Double.MIN_NORMAL;
    for (Received burst : near) {
      noise += burst.power * slots.get(0).length();
    }
    SyncPattern best = patterns.get(0);
    double bestLikelihood = Double.NEGATIVE_INFINITY;
    for (SyncPattern pattern : patterns) {
      double likelihood = coherentPower(near, pattern.slots().get(0)) / noise - pattern.penalty();
      if (pattern.slots().size() > 1) {
        likelihood += powerLikelihood(far, pattern.slots().get(1));
      }
      if (likelihood > bestLikelihood) {
        best = pattern;
        bestLikelihood = likelihood;
      }
    }
    List<Despread> first = despread(near, best.slots().get(0));
    double surprise = coherentSurprise(first, best.slots().get(0).length());
    double colour = Despread.colour(first);
    if (best.slots().size() > 1) {
      List<Despread> second = despread(far, best.slots().get(1));
      surprise = Chance.together(surprise, Evidence.of(second, math).cautious());
      colour = Math.max(colour, Despread.colour(second));
    }
    return new Reading(best, surprise - best.penalty(), colour, patterns);
  }

  /** The paths added with the midambles' gains, over the power that each period holds. */
  private List<Received> raked(Beacon beacon, SyncPattern.Slot slot) {
    BurstTrack track = beacon.track().later(slot.offset());
    ComplexBuffer tone = residual.tone(track.omega(), slot.length());
    List<Received> bursts = new ArrayList<>();
    for (int period : track.periods(slot.length())) {
      beacon
          .train()
          .fitIn(period)
          .ifPresent(
              fit ->
                  bursts.add(
                      new Received(period, rake(beacon, fit, track.start(period), tone), 0, slot)));
    }
    return bursts;
  }

  private ComplexBuffer rake(Beacon beacon, BurstTrain.Fit fit, double start, ComplexBuffer tone) {
    int length = tone.length();
    ComplexBuffer sum = new ComplexBuffer(length);
    for (int path : beacon.paths()) {
      ComplexBuffer chips = residual.read(start + beacon.train().delay(path), length);
      double power = math.moments(chips, 0, chips.length())[2] / length + Residual.FLOOR;
      Complex gain = fit.gains()[path];
      math.add(chips, gain.getReal() / power, -gain.getImaginary() / power, sum);
    }
    math.despreadInPlace(sum, tone);
    return sum;
  }

  private List<Received> strongestPath(Beacon beacon, SyncPattern.Slot slot) {
    BurstTrack track = beacon.track().later(slot.offset());
    double delay = beacon.train().delay(beacon.strongestPath());
    ComplexBuffer tone = residual.tone(track.omega(), slot.length());
    List<Received> bursts = new ArrayList<>();
    for (int period : track.periods(slot.length())) {
      ComplexBuffer chips = residual.read(track.start(period) + delay, slot.length());
      math.despreadInPlace(chips, tone);
      bursts.add(new Received(period, chips, Residual.FLOOR, slot));
    }
    return bursts;
  }

  /** Patterns compete on raw amplitude: a normalised score would make strong rivals look alike. */
  private static double coherentPower(List<Received> bursts, SyncPattern.Slot slot) {
    double re = 0;
    double im = 0;
    for (Received burst : bursts) {
      int at = burst.correlate(slot);
      re += burst.correlations[at];
      im += burst.correlations[at + 1];
    }
    return re * re + im * im;
  }

  /** The log-likelihood ratio of bursts with Rayleigh gains of the best-fitting power. */
  private static double powerLikelihood(List<Received> bursts, SyncPattern.Slot slot) {
    double score = 0;
    for (Received burst : bursts) {
      int at = burst.correlate(slot);
      double re = burst.correlations[at];
      double im = burst.correlations[at + 1];
      score += (re * re + im * im) / (burst.power * slot.length());
    }
    int count = bursts.size();
    return score > count ? score - count - count * StrictMath.log(score / count) : 0;
  }

  /** The noise is measured after averaging, so interference that repeats counts in full. */
  private double coherentSurprise(List<Despread> bursts, int length) {
    ComplexBuffer sum = new ComplexBuffer(length);
    bursts.forEach(burst -> math.add(burst.chips(), 1, 0, sum));
    int others = length - 1;
    return others * StrictMath.log1p(Despread.of(0, 0, sum, math).score() / others);
  }

  /** Uses the bursts up: their chips are despread in place. */
  private List<Despread> despread(List<Received> bursts, SyncPattern.Slot slot) {
    List<Despread> despread = new ArrayList<>();
    for (Received burst : bursts) {
      math.despreadInPlace(burst.chips, slot.chips(burst.period));
      despread.add(Despread.of(burst.period, 0, burst.chips, math));
    }
    return despread;
  }
}
