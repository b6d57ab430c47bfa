package io.chipstream.phy.receiver;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.Arrays;
import java.util.List;

/**
 * The log-likelihood of a source's frequency offset, read from how its detected symbols turn and
 * without deciding their bits (Viterbi and Viterbi, 1983). The data lie far from the midamble, so
 * they say much more than it does. A weak burst has false peaks, which only other bursts rule out.
 */
final class FrequencyLikelihood {
  private static final int BLOCK = OvsfCode.MAX_SPREADING_FACTOR;

  /** The grid's step, as the turn that it gives the slot's first chip: about 50 Hz. */
  private static final double STEP_RADIANS = 0.1;

  private static final int STEPS = 81;

  /** The most that other bursts count against a frequency: in fast fading, each has its own. */
  private static final double MOST_DOUBT = 10;

  private final ComplexBuffer harmonics;
  private final int order;
  private final double step;
  private final int firstStep;

  /** From {@code firstStep} on, and 0 at the greatest. */
  private final double[] values = new double[STEPS];

  /** Takes a source that has been detected, and what its midambles said in this slot. */
  FrequencyLikelihood(Source source, Frequency pilots, ChipMath math) {
    harmonics = new ComplexBuffer(source.slotChips() / BLOCK);
    List<Symbols> sent =
        source.sending().stream().map(code -> requireNonNull(source.symbols.get(code))).toList();
    order = sent.stream().mapToInt(Symbols::symmetry).min().orElse(4);
    sent.stream()
        .filter(symbols -> symbols.symmetry() == order)
        .forEach(symbols -> symbols.addHarmonics(harmonics));
    step = STEP_RADIANS / source.middle();
    firstStep = (int) Math.round(source.omega() / step) - STEPS / 2;
    ComplexBuffer stepBack = phasors(source, -order * step);
    ComplexBuffer trial = phasors(source, order * (source.omega() - firstStep * step));
    math.multiply(trial, harmonics);
    for (int i = 0; i < STEPS; i++) {
      double error = (firstStep + i) * step - pilots.omega();
      values[i] = sum(trial.re()) - pilots.weight() * error * error / 2;
      math.multiply(trial, stepBack);
    }
    double greatest = values[peak(values)];
    Arrays.setAll(values, i -> values[i] - greatest);
  }

  /** The likeliest frequency, in radians a chip, given earlier bursts too. */
  double best(List<FrequencyLikelihood> earlier) {
    double[] before = new double[STEPS];
    for (FrequencyLikelihood other : earlier) {
      for (int i = 0; i < STEPS; i++) {
        before[i] += other.at(firstStep + i);
      }
    }
    double floor = before[peak(before)] - MOST_DOUBT;
    double[] all = new double[STEPS];
    Arrays.setAll(all, i -> values[i] + Math.max(floor, before[i]));
    int best = peak(all);
    double rise = all[best] - all[Math.max(0, best - 1)];
    double fall = all[best] - all[Math.min(STEPS - 1, best + 1)];
    double between = rise > 0 && fall > 0 ? (rise - fall) / (2 * (rise + fall)) : 0;
    return (firstStep + best + between) * step;
  }

  /**
   * Tunes the source, and turns its symbols to that frequency and to their likeliest phase.
   *
   * @param phaseWeight one over the variance of the phase that the midambles gave
   */
  void retune(Source source, double omega, double phaseWeight, ChipMath math) {
    ComplexBuffer left = phasors(source, order * (source.omega() - omega));
    math.multiply(left, harmonics);
    double re = sum(left.re());
    double im = sum(left.im());
    double weight = order * order * Math.max(0, re);
    ComplexBuffer turns = phasors(source, source.omega() - omega);
    turns.rotate(-StrictMath.atan2(im, re) / order * weight / (weight + phaseWeight));
    source.symbols.values().forEach(symbols -> symbols.turn(turns));
    source.tune(omega);
  }

  private double at(int gridStep) {
    int i = gridStep - firstStep;
    return i >= 0 && i < STEPS ? Math.max(-MOST_DOUBT, values[i]) : -MOST_DOUBT;
  }

  private static int peak(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  private static double sum(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum;
  }

  /** For each 16 chips, the turn that a frequency gives their middle. */
  private static ComplexBuffer phasors(Source source, double omega) {
    ComplexBuffer ones = new ComplexBuffer(source.slotChips() / BLOCK);
    Arrays.fill(ones.re(), 1);
    double middle = (source.middle() - (BLOCK - 1) / 2.0) / BLOCK;
    return ChipMath.turned(ones, new Span(0, ones.length()), omega * BLOCK, middle);
  }
}
