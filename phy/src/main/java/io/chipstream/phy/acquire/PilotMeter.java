package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** Measures how well a clock fits the midambles of some periods, and improves it. */
record PilotMeter(
    Pilots pilots, CarrierSamples samples, long firstChip, long endChip, ChipMath math) {
  private static final double TIMING_STEP = 0.25;

  /** As the turn that it gives a midamble from end to end. */
  private static final double TURN_STEP = 0.5;

  /** Another cell's midamble never explains this share of a burst's power. */
  private static final double OWN_SHARE = 0.25;

  /** A midamble's correlation over the power received there, which has a mean of 1 in noise. */
  private record Match(double score, int chips) {}

  private List<Match> matches(ChipClock clock) {
    List<Match> matches = new ArrayList<>();
    for (long period = Math.floorDiv(firstChip, pilots.periodChips()) * pilots.periodChips();
        period < endChip;
        period += pilots.periodChips()) {
      for (Pilots.Sent sent : pilots.sent()) {
        long start = period + sent.start();
        if (start >= firstChip && start < endChip) {
          ComplexBuffer pilot = pilots.sequences().get(sent.sequence());
          ComplexBuffer chips = clock.read(samples, start, pilot.length(), math);
          Pilots.weigh(chips, math);
          double chance = math.energy(chips) * math.energy(pilot) / pilot.length();
          matches.add(
              new Match(
                  chance > 0 ? ChipMath.power(math.correlate(chips, pilot)) / chance : 0,
                  pilot.length()));
        }
      }
    }
    return matches;
  }

  /** Squared, so that the bursts that were not sent add little. */
  private double score(ChipClock clock) {
    return Math.sqrt(matches(clock).stream().mapToDouble(match -> match.score * match.score).sum());
  }

  boolean hears(ChipClock clock) {
    List<Match> matches = matches(clock);
    return matches.stream().anyMatch(match -> match.score > Pilots.threshold(1))
        || matches.stream().mapToDouble(Match::score).sum() > Pilots.threshold(matches.size());
  }

  /** Whether the midambles are this cell's beyond doubt, with no CRC to say so. */
  boolean isSure(ChipClock clock) {
    return matches(clock).stream().filter(match -> match.score > OWN_SHARE * match.chips).count()
        >= 2;
  }

  double middle() {
    return (firstChip + endChip) / 2.0;
  }

  /** How many chips later than by the clock the midambles come. */
  double lateChips(ChipClock clock) {
    return peak(clock::later, TIMING_STEP);
  }

  double omegaError(ChipClock clock) {
    return peak(clock::higher, TURN_STEP / pilots.sequences().get(0).length());
  }

  ChipClock refined(ChipClock rough, int rounds) {
    ChipClock clock = rough;
    for (int round = 0; round < rounds; round++) {
      ChipClock timed = clock.later(lateChips(clock));
      clock =
          timed.faster(
              peak(
                  more -> timed.faster(more, middle()),
                  3 * TIMING_STEP / (double) (endChip - firstChip)),
              middle());
      clock = clock.higher(omegaError(clock));
    }
    return clock;
  }

  /** By a parabola through three points, and at most two steps away. */
  private double peak(DoubleFunction<ChipClock> moved, double step) {
    double before = score(moved.apply(-step));
    double after = score(moved.apply(step));
    double bend = 2 * score(moved.apply(0)) - before - after;
    return step
        * (bend > 0
            ? Math.max(-2, Math.min(2, (after - before) / (2 * bend)))
            : Math.signum(after - before));
  }
}
