package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where the surveys suggest that a transmitter's paths are.
 *
 * <p>Midambles are shifts of one sequence, so one midamble that comes late looks much like another
 * on time. A cell's true delays are those at which its sync shows too. Between terminals, a peak
 * goes to the one that explains it best, favouring the window in which they arrive together.
 *
 * @param strength for each delay: above 0 where a path is likely, and {@link #BARRED} where its
 *     midamble would be taken for another's
 * @param anchor the likeliest delay
 * @param omega the rough frequency offset, in radians a chip
 * @param omegaWeight one over its variance, if it was told; else 0
 */
record Leads(double[] strength, int anchor, double omega, double omegaWeight) {
  static final double BARRED = Double.NEGATIVE_INFINITY;

  /** How far a strongest path may be from where it is told to be. */
  private static final int NEAR_CHIPS = 2;

  /** How far a frequency that is told may be off, as a standard deviation. */
  private static final double TOLD_HZ = 200;

  private static final double DROWNED = 0.1;

  /** What is left of a peak that is likelier to be another's. */
  private static final double DOUBTED = 0.02;

  private static final double OUTSIDE_WINDOW = 0.6;

  /** A window that holds the nominal timing wins a near tie. */
  private static final double ON_TIME = 1.05;

  /**
   * The leads of each of a slot's sources, in their order.
   *
   * @param onTime the delay at which the cell's frames begin, which may lie outside the range
   */
  static List<Leads> of(List<Source> sources, long onTime, FrameStructure structure) {
    List<double[]> peaks = sources.stream().map(s -> s.transmitter.survey().peaks()).toList();
    if (sources.size() > 1) {
      int window = sources.get(0).window();
      favour(commonWindow(peaks, onTime, window), window, peaks);
    }
    List<Leads> leads = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      double[] trust = trustBySync(sources.get(i).transmitter.syncSurvey());
      for (int other = 0; other < sources.size(); other++) {
        if (other != i) {
          doubtAliases(trust, sources.get(i), peaks.get(i), sources.get(other), peaks.get(other));
        }
      }
      leads.add(of(sources.get(i).transmitter.survey(), peaks.get(i), trust, structure));
    }
    // One that is hidden under the others shares at least the receiver's own offset with them.
    double common = Collections.max(leads, Comparator.comparingDouble(Leads::best)).omega();
    return leads.stream().map(l -> l.best() > 0 ? l : l.tuned(common)).toList();
  }

  /**
   * Other guesses for a slot of terminals, likeliest first. In each, all arrive within one window,
   * as their base transmitter has them do, and every place in the midambles has just one owner.
   */
  static List<List<Leads>> inOneWindow(
      List<Source> sources, long onTime, FrameStructure structure) {
    if (sources.size() == 1) {
      return List.of();
    }
    int window = sources.get(0).window();
    List<double[]> peaks = sources.stream().map(s -> s.transmitter.survey().peaks()).toList();
    return LongStream.of(onTime, commonWindow(peaks, onTime, window))
        .distinct()
        .filter(start -> start >= 0 && start + window <= DELAYS)
        .mapToObj(start -> within(new Span((int) start, window), sources, peaks, structure))
        .toList();
  }

  private static List<Leads> within(
      Span window, List<Source> sources, List<double[]> peaks, FrameStructure structure) {
    double omega = PilotCorrelator.omega(commonBin(window, sources), structure);
    List<Leads> leads = new ArrayList<>();
    for (double[] own : peaks) {
      double[] strength = new double[DELAYS];
      Arrays.fill(strength, BARRED);
      int anchor = window.start();
      for (int delay = window.start(); delay < window.end(); delay++) {
        strength[delay] = 1 + own[delay];
        anchor = strength[delay] > strength[anchor] ? delay : anchor;
      }
      leads.add(new Leads(strength, anchor, omega, 0));
    }
    return leads;
  }

  /** Terminals take their frequency from their cell, and a weak one's own peaks may be aliases. */
  private static int commonBin(Span window, List<Source> sources) {
    double[] sums = new double[PilotCorrelator.BINS];
    for (Source source : sources) {
      for (int bin = 0; bin < sums.length; bin++) {
        for (int delay = window.start(); delay < window.end(); delay++) {
          double excess = Math.max(0, source.transmitter.survey().excess(bin, delay));
          sums[bin] += excess * excess;
        }
      }
    }
    return IntStream.range(0, sums.length).reduce(0, (a, b) -> sums[b] > sums[a] ? b : a);
  }

  /**
   * Those of a source that is told to have its strongest path at {@code anchor}, and all within a
   * span.
   */
  static Leads told(int anchor, Span reach, double omega, FrameStructure structure) {
    double[] strength = new double[DELAYS];
    Arrays.fill(strength, BARRED);
    Span open = reach.later(anchor).within(new Span(0, DELAYS));
    for (int delay = open.start(); delay < open.end(); delay++) {
      int away = Math.abs(delay - anchor);
      strength[delay] = away <= NEAR_CHIPS ? 1.0 / (1 + away) : 0;
    }
    double spread = 2 * Math.PI * TOLD_HZ / structure.chipRateHz();
    return new Leads(strength, anchor, omega, 1 / (spread * spread));
  }

  /** The source on whose path to sample: the first, unless another drowns its midamble. */
  static int pacer(List<Leads> leads) {
    Leads best = Collections.max(leads, Comparator.comparingDouble(Leads::best));
    return leads.get(0).best() < DROWNED * best.best() ? leads.indexOf(best) : 0;
  }

  /** The same with a frequency that is only rough. */
  Leads untuned() {
    return tuned(omega);
  }

  private Leads tuned(double newOmega) {
    return new Leads(strength, anchor, newOmega, 0);
  }

  private static Leads of(Survey survey, double[] peaks, double[] trust, FrameStructure structure) {
    int anchor = Acquisition.EARLIEST_CHIPS;
    for (int delay = 0; delay < DELAYS; delay++) {
      anchor = peaks[delay] * trust[delay] > peaks[anchor] * trust[anchor] ? delay : anchor;
    }
    int bin = survey.bestBin(anchor);
    double[] strength = new double[DELAYS];
    Arrays.setAll(strength, d -> survey.excess(bin, d) * trust[d] - survey.clearExcess());
    return new Leads(strength, anchor, PilotCorrelator.omega(bin, structure), 0);
  }

  private double best() {
    return strength[anchor];
  }

  private static double[] trustBySync(Survey sync) {
    double[] peaks = sync.peaks();
    double best = Arrays.stream(peaks).max().orElseThrow();
    double needed =
        best < 1.5 * sync.clearExcess()
            ? 0
            : Math.min(best / 2, Math.max(best / 8, sync.clearExcess()));
    return Arrays.stream(peaks).map(peak -> peak >= needed ? 1 : DOUBTED).toArray();
  }

  private static int commonWindow(List<double[]> peaks, long onTime, int window) {
    int bestStart = 0;
    double best = 0;
    double[] running = new double[DELAYS + 1];
    for (int delay = 0; delay < DELAYS; delay++) {
      running[delay + 1] = running[delay];
      for (double[] own : peaks) {
        running[delay + 1] += own[delay] * own[delay];
      }
    }
    for (int start = 0; start + window <= DELAYS; start++) {
      long early = onTime - start;
      double bonus = early >= 0 && early <= window / 8 ? ON_TIME * ON_TIME : 1;
      double held = bonus * (running[start + window] - running[start]);
      if (held > best) {
        best = held;
        bestStart = start;
      }
    }
    return bestStart;
  }

  private static void favour(int start, int window, List<double[]> peaks) {
    for (double[] own : peaks) {
      for (int delay = 0; delay < DELAYS; delay++) {
        own[delay] *= delay >= start && delay < start + window ? 1 : OUTSIDE_WINDOW;
      }
    }
  }

  private static void doubtAliases(
      double[] trust, Source own, double[] ownPeaks, Source other, double[] otherPeaks) {
    int period = own.type.basicMidambleChips();
    for (int ownShift : own.shifts()) {
      for (int otherShift : other.shifts()) {
        int ahead = Math.floorMod(otherShift - ownShift, period);
        for (int lag : ahead == 0 ? List.<Integer>of() : List.of(ahead, ahead - period)) {
          for (int delay = Math.max(0, -lag); delay < Math.min(DELAYS, DELAYS - lag); delay++) {
            trust[delay] = otherPeaks[delay + lag] > ownPeaks[delay] ? DOUBTED : trust[delay];
          }
        }
      }
    }
  }
}
