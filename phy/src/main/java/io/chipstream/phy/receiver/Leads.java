package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Where the surveys suggest that a transmitter's paths are.
 *
 * <p>Midambles are shifts of one sequence, so one midamble that comes late looks much like another
 * on time. A cell's true delays are those at which its sync shows too. Between terminals, a peak
 * goes to the one that explains it best, favouring the window in which they arrive together.
 *
 * @param strength for each delay, above 0 where a path is likely
 * @param anchor the likeliest delay
 * @param omega the rough frequency offset, in radians a chip
 */
record Leads(double[] strength, int anchor, double omega) {
  /** What is left of a peak that is likelier to be another's. */
  private static final double DOUBTED = 0.02;

  private static final double OUTSIDE_WINDOW = 0.6;

  /** A window that holds the nominal timing wins a near tie. */
  private static final double ON_TIME = 1.05;

  /** The leads of each of a slot's sources, in their order. */
  static List<Leads> of(List<Source> sources, FrameStructure structure) {
    List<double[]> peaks = sources.stream().map(s -> s.station.survey().peaks()).toList();
    if (sources.size() > 1) {
      favourCommonWindow(peaks, sources.get(0).window());
    }
    List<Leads> leads = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      double[] trust = trustBySync(sources.get(i).station.syncSurvey());
      for (int other = 0; other < sources.size(); other++) {
        if (other != i) {
          doubtAliases(trust, sources.get(i), peaks.get(i), sources.get(other), peaks.get(other));
        }
      }
      leads.add(of(sources.get(i).station.survey(), peaks.get(i), trust, structure));
    }
    // One that is hidden under the others shares at least the receiver's own offset with them.
    double common = Collections.max(leads, Comparator.comparingDouble(Leads::best)).omega();
    return leads.stream()
        .map(l -> l.best() > 0 ? l : new Leads(l.strength(), l.anchor(), common))
        .toList();
  }

  private static Leads of(Survey survey, double[] peaks, double[] trust, FrameStructure structure) {
    int anchor = DecodeSetup.EARLIEST_CHIPS;
    for (int delay = 0; delay < DELAYS; delay++) {
      anchor = peaks[delay] * trust[delay] > peaks[anchor] * trust[anchor] ? delay : anchor;
    }
    int bin = survey.bestBin(anchor);
    double[] strength = new double[DELAYS];
    Arrays.setAll(strength, d -> survey.excess(bin, d) * trust[d] - survey.clearExcess());
    return new Leads(strength, anchor, PilotCorrelator.omega(bin, structure));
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

  private static void favourCommonWindow(List<double[]> peaks, int window) {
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
      int early = DecodeSetup.EARLIEST_CHIPS - start;
      double bonus = early >= 0 && early <= window / 8 ? ON_TIME * ON_TIME : 1;
      double held = bonus * (running[start + window] - running[start]);
      if (held > best) {
        best = held;
        bestStart = start;
      }
    }
    for (double[] own : peaks) {
      for (int delay = 0; delay < DELAYS; delay++) {
        own[delay] *= delay >= bestStart && delay < bestStart + window ? 1 : OUTSIDE_WINDOW;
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
