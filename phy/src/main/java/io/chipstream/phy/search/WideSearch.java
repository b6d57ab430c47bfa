package io.chipstream.phy.search;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.propagation.ReceiverFaults;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds how far a radio's crystal is off, by searching one window at every tuning that it may need.
 *
 * <p>One crystal drives the mixer and the sample clock, so each frequency is tried with the clock
 * error that goes with it. A strong cell shows at any clock error, and the clock is then measured
 * on its own, since a radio may also just be tuned amiss.
 */
public final class WideSearch {
  /** A longer window would need the clock to within a part of a ppm, and cost as much more. */
  public static final int MOST_FRAMES = 8;

  private static final double MOST_PPM = ReceiverFaults.MAX_CLOCK_PPM;

  /** The middle and the top of UTRA TDD's bands, for a recording that does not name its own. */
  private static final double USUAL_CARRIER_HZ = 2.1e9;

  private static final double HIGHEST_CARRIER_HZ = 2.62e9;

  /** A frequency outside this range is that of a converter's output, or is no frequency at all. */
  private static final double LOWEST_CREDIBLE_HZ = 400e6;

  private static final double HIGHEST_CREDIBLE_HZ = 6e9;

  /** The share of the false-alarm rate that all tunings together may add. */
  private static final double ALARM_SHARE = 0.01;

  /** No false cell comes near this, so it ends the search. */
  private static final double SURE_CONFIDENCE = 0.5;

  /** What the errors of measurement may add to a cell that is within a tuning's reach. */
  private static final double SLACK_HZ = 1000;

  private static final double SLACK_PPM = 3;

  /** Fading also shifts power between paths, but no clock then makes one this much stronger. */
  private static final double SHARPER = 1.25;

  private static final Comparator<CellSearch.Found> BY_PEAK =
      Comparator.comparingDouble(CellSearch.Found::peak);

  /**
   * A radio's errors, as one cell shows them.
   *
   * @param confidence that of the cell
   */
  public record Lock(double offsetHz, double clockPpm, double confidence) {
    /** Empty if there is no cell; else by the surest. */
    static Optional<Lock> of(List<CellSearch.Found> cells) {
      return cells.stream().map(Lock::of).max(Comparator.comparingDouble(Lock::confidence));
    }

    private static Lock of(CellSearch.Found found) {
      return new Lock(
          requireNonNull(found.cell().frequencyOffsetHz()),
          found.clockPpm(),
          found.cell().confidence());
    }

    public Tuning tuning() {
      return tuningAt(offsetHz, clockPpm);
    }

    /** Whether a search with {@code tuning} has this radio's cells in its reach. */
    public boolean isWithin(Tuning tuning) {
      return Math.abs(clockPpm - tuning.clockPpm()) <= Tuning.REACH_PPM + SLACK_PPM
          && tuning.centresHz().stream()
              .anyMatch(centre -> Math.abs(offsetHz - centre) <= Tuning.REACH_HZ + SLACK_HZ);
    }
  }

  private final AirInterface air;
  private final CodeTables tables;
  private final int samplesPerChip;
  private final double carrierHz;
  private final int stepsEachWay;
  private final double falseAlarmRate;

  /**
   * Sets a search up.
   *
   * @param centreHz what the radio was tuned to, if that is known
   */
  public WideSearch(
      AirInterface air,
      CodeTables tables,
      int samplesPerChip,
      double falseAlarmRate,
      OptionalDouble centreHz) {
    this.air = air;
    this.tables = tables;
    this.samplesPerChip = samplesPerChip;
    OptionalDouble known =
        centreHz.stream()
            .filter(hz -> hz >= LOWEST_CREDIBLE_HZ && hz <= HIGHEST_CREDIBLE_HZ)
            .findAny();
    this.carrierHz = known.orElse(USUAL_CARRIER_HZ);
    double reachHz = MOST_PPM * 1e-6 * Math.max(HIGHEST_CARRIER_HZ, carrierHz);
    this.stepsEachWay = (int) Math.round(reachHz / (2 * Tuning.REACH_HZ));
    this.falseAlarmRate = Math.max(Double.MIN_NORMAL, falseAlarmRate * ALARM_SHARE / tunings());
  }

  /** About how many windows' work {@link #find} is for each view, if there is nothing to find. */
  public int tunings() {
    return 2 * stepsEachWay + 1;
  }

  /**
   * The reading of a window in which a cell showed, by its place in the list, and what it showed.
   */
  public record Hit(int view, Lock lock) {}

  /**
   * Tries the nearest frequencies first. Only the first {@link #MOST_FRAMES} frames are used.
   *
   * @param views rival readings of one window, such as with I and Q swapped
   */
  public Optional<Hit> find(List<List<ComplexBuffer>> views) {
    Optional<Hit> best = Optional.empty();
    for (int i = 0; i < tunings() * views.size(); i++) {
      int view = i % views.size();
      int turn = i / views.size();
      double offsetHz = 2 * Tuning.REACH_HZ * (turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2);
      Optional<Lock> found =
          Lock.of(search(views.get(view), tuningAt(offsetHz, -1e6 * offsetHz / carrierHz)));
      best =
          Stream.concat(best.stream(), found.map(lock -> new Hit(view, lock)).stream())
              .max(Comparator.comparingDouble(hit -> hit.lock().confidence()));
      if (best.isPresent() && best.get().lock().confidence() >= SURE_CONFIDENCE) {
        break;
      }
    }
    return best.map(rough -> new Hit(rough.view(), refine(views.get(rough.view()), rough.lock())));
  }

  /**
   * Looks again at a window whose cells may mislead, and returns a better reading if it has one.
   *
   * @param views the window as it was searched, and with I and Q swapped
   * @param cells those that the search with {@code tuning} found; at least one
   */
  public Optional<Hit> review(
      List<List<ComplexBuffer>> views, Tuning tuning, List<CellSearch.Found> cells) {
    Lock lock = Lock.of(cells).orElseThrow();
    if (lock.confidence() < SURE_CONFIDENCE) {
      // The mirror image of a strong cell can pass for a faint one.
      Optional<Lock> mirrored =
          Lock.of(search(views.get(1), tuning))
              .filter(other -> other.confidence() >= SURE_CONFIDENCE);
      if (mirrored.isPresent()) {
        return Optional.of(new Hit(1, refine(views.get(1), mirrored.get())));
      }
    }
    List<ComplexBuffer> frames = views.get(0);
    if (!lock.isWithin(tuning)) {
      return Optional.of(new Hit(0, refine(frames, lock)));
    }
    CellSearch.Found strongest = Collections.max(cells, BY_PEAK);
    if (Math.abs(strongest.wanderPpm() - tuning.clockPpm()) <= Tuning.REACH_PPM + SLACK_PPM) {
      return Optional.empty();
    }
    return sharpest(frames, lock)
        .filter(found -> found.peak() > SHARPER * strongest.peak())
        .map(found -> new Hit(0, measure(frames, Lock.of(found))));
  }

  /** Measures again about a cell that was found at the edge of a search's reach, or beyond it. */
  private Lock refine(List<ComplexBuffer> frames, Lock rough) {
    return measure(frames, sharpest(frames, rough).map(Lock::of).orElse(rough));
  }

  /**
   * Tries every clock. At a wrong one a strong cell is just as sure, as a row of paths that each
   * hold for a moment. So the right one is that at which a path is strongest.
   */
  private Optional<CellSearch.Found> sharpest(List<ComplexBuffer> frames, Lock rough) {
    int steps = (int) (MOST_PPM / (2 * Tuning.REACH_PPM));
    return IntStream.rangeClosed(-steps, steps)
        .mapToObj(step -> tuningAt(rough.offsetHz(), 2 * Tuning.REACH_PPM * step))
        .flatMap(tuning -> search(frames, tuning).stream())
        .max(BY_PEAK);
  }

  private Lock measure(List<ComplexBuffer> frames, Lock near) {
    return Lock.of(search(frames, near.tuning())).orElse(near);
  }

  private List<CellSearch.Found> search(List<ComplexBuffer> frames, Tuning tuning) {
    int count = Math.min(frames.size(), MOST_FRAMES);
    SearchSetup setup = new SearchSetup(count, count, falseAlarmRate, tuning);
    return new CellSearch(air, tables, samplesPerChip, setup).search(0, frames.subList(0, count));
  }

  private static Tuning tuningAt(double offsetHz, double clockPpm) {
    return new Tuning(List.of(offsetHz), Math.max(-MOST_PPM, Math.min(MOST_PPM, clockPpm)));
  }
}
