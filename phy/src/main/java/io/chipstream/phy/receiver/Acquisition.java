package io.chipstream.phy.receiver;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.ReceiverFaults;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The coarse timing and frequency of a transmitter, as a receiver that has found its cell and
 * followed it for long has them. They place the ranges in which it looks for paths and offsets.
 *
 * @param cellChips the delay of the cell's frames, with which its terminals should arrive too
 * @param arrival the delay about which the paths come; only whole steps of it are used
 * @param clockErrorPpm how fast the receiver's clock runs, which puts the timing on that clock
 * @param tunedHz the middle of the range of frequencies
 * @param exact whether the strongest path is known to come on time and on frequency. Paths are then
 *     sought only near it, so that the midambles of users that nobody described are not taken for
 *     any
 */
public record Acquisition(
    double cellChips, Course arrival, double clockErrorPpm, double tunedHz, boolean exact) {
  /** A path is found from this many chips before the coarse timing. */
  public static final int EARLIEST_CHIPS = 64;

  /** A path is found up to this many chips after the coarse timing. */
  public static final int LATEST_CHIPS = 448;

  /** A frequency offset is found up to this far either side of {@link #tunedHz}. */
  public static final double WIDEST_OFFSET_HZ = 12_500;

  private static final int TIMING_STEP_CHIPS = 128;
  private static final double TUNING_STEP_HZ = 10_000;

  /** The coarse timing is the cell's own while a moving signal is this late at most. */
  private static final int NEAR_CHIPS = 2 * TIMING_STEP_CHIPS;

  /** Room for a pulse's tails at the ends of the range. */
  private static final int TAIL_CHIPS = 16;

  public Acquisition(double cellChips, Course arrival, double clockErrorPpm, double tunedHz) {
    this(cellChips, arrival, clockErrorPpm, tunedHz, false);
  }

  /** For samples whose chip 0 is the transmitter's. */
  public static Acquisition aligned(boolean exact) {
    return new Acquisition(0, fixed(0), 0, 0, exact);
  }

  /** Places the ranges so that they hold most of the power that one transmitter's links bring. */
  public static Acquisition of(
      List<Link> links, double cellChips, ReceiverFaults faults, double carrierHz) {
    double oscillatorHz = faults.carrierOffsetHz(carrierHz);
    double tunedHz = TUNING_STEP_HZ * Math.round(oscillatorHz / TUNING_STEP_HZ);
    Acquisition nominal = new Acquisition(cellChips, fixed(cellChips), faults.clockPpm(), tunedHz);
    if (links.isEmpty()) {
      return nominal;
    }
    Link strongest = links.stream().max(Comparator.comparingDouble(Acquisition::power)).get();
    double offsetHz = oscillatorHz + strongest.frequencyOffsetHz();
    if (Math.abs(offsetHz - tunedHz) > TUNING_STEP_HZ) {
      tunedHz = TUNING_STEP_HZ * Math.round(offsetHz / TUNING_STEP_HZ);
    }
    Course arrival =
        strongest.course().moves() || strongest.course().retunes()
            ? strongest.course()
            : nominal.fullest(links);
    return new Acquisition(cellChips, arrival, faults.clockPpm(), tunedHz);
  }

  /**
   * Of the timings that hold the strongest path, the one nearest the cell's that holds the most.
   */
  private Course fullest(List<Link> links) {
    List<Ray> rays = rays(links);
    double late = rays.stream().max(Comparator.comparingDouble(Ray::power)).get().lateChips();
    long best = 0;
    double most = held(rays, best);
    long latest = steps(late);
    for (long steps = latest; steps >= latest - LATEST_CHIPS / TIMING_STEP_CHIPS; steps--) {
      double held = held(rays, steps * TIMING_STEP_CHIPS);
      if (held > most) {
        most = held;
        best = steps * TIMING_STEP_CHIPS;
      }
    }
    return fixed(cellChips + best);
  }

  private record Ray(double lateChips, double power) {}

  private List<Ray> rays(List<Link> links) {
    List<Ray> rays = new ArrayList<>();
    for (Link link : links) {
      double late = link.course().at(0).delayChips();
      double power = power(link);
      double total = link.paths().stream().mapToDouble(p -> Decibels.toPower(p.powerDb())).sum();
      for (RadioPath path : link.paths()) {
        rays.add(
            new Ray(
                late + path.delayChips() - cellChips,
                power * Decibels.toPower(path.powerDb()) / total));
      }
    }
    return rays;
  }

  private static double held(List<Ray> rays, long lateChips) {
    return rays.stream()
        .filter(ray -> ray.lateChips() - lateChips >= TAIL_CHIPS - EARLIEST_CHIPS)
        .filter(ray -> ray.lateChips() - lateChips <= LATEST_CHIPS - TAIL_CHIPS)
        .mapToDouble(Ray::power)
        .sum();
  }

  /** The share of these links' power that comes outside the range of delays at the start. */
  public double missedShare(List<Link> links) {
    List<Ray> rays = rays(links);
    return 1 - held(rays, lateChips(0)) / rays.stream().mapToDouble(Ray::power).sum();
  }

  private static double power(Link link) {
    return Decibels.toPower(link.course().at(0).gainDb());
  }

  private static Course fixed(double delayChips) {
    return new Course.Fixed(0, delayChips, 0);
  }

  /** The middle of the range of frequencies in a frame, after any events. */
  double tunedHzAt(long frame) {
    return tunedHz
        + TUNING_STEP_HZ * Math.round(arrival.change((double) frame).offsetHz() / TUNING_STEP_HZ);
  }

  /** How much later than the cell's own the coarse timing is, in a frame of the transmitter. */
  public long lateChips(long frame) {
    double seconds = (double) Math.max(0, frame) / FrameStructure.FRAMES_PER_SECOND;
    double late = arrival.at(seconds).delayChips() - cellChips;
    boolean near = (arrival.moves() || arrival.retunes()) && steps(late) >= 0 && late < NEAR_CHIPS;
    return near ? 0 : steps(late) * TIMING_STEP_CHIPS;
  }

  private static long steps(double lateChips) {
    return (long) Math.floor((lateChips + EARLIEST_CHIPS - TAIL_CHIPS) / TIMING_STEP_CHIPS);
  }

  /** The receiver's chip at which a chip is expected, with the coarse timing of {@code frame}. */
  long chip(long frame, long sentChip) {
    double delay = cellChips + (double) lateChips(frame);
    return sentChip + Math.round(delay + ((double) sentChip + delay) * clockErrorPpm * 1e-6);
  }
}
