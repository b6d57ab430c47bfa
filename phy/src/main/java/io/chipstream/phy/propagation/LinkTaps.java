package io.chipstream.phy.propagation;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import io.chipstream.kernels.FadingTaps;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one link, chunk by chunk, into taps on its transmitter's chips. */
final class LinkTaps {
  /**
   * One path.
   *
   * @param steady the amplitude of its part that does not fade
   * @param scattered the root mean square of its part that does
   */
  private record Ray(
      double delayChips, double steady, double scattered, @Nullable Scatter scatter) {}

  /** Where the sums of a pair go: the first path's bin, and how many bins later the second lies. */
  private record PairPlace(int bin, long gap) {}

  /** A pair saves loads, but a batch of them stores two sums. Fewer than this gain nothing. */
  private static final int FEWEST_PAIRS = 4;

  private final Course course;
  private final ChipHistory history;
  private final int frameChips;
  private final LinkFrame.Line turnsOfDelay;

  /** By rising delay. */
  private final Ray[] rays;

  /** Whether each ray is summed together with the next. */
  private final boolean[] paired;

  private Course.Point frameEnd;
  private LinkFrame current;

  /** Makes the taps of a link whose paths' fading comes from {@code key}. */
  LinkTaps(
      Link link, RandomKey key, ChipHistory history, FrameStructure structure, double carrierHz) {
    this.course = link.course();
    this.history = history;
    this.frameChips = structure.chips();
    double turns = link.phaseDeg() / 360;
    double turnsPerChip = carrierHz / structure.chipRateHz();
    this.frameEnd = course.at(0);
    this.turnsOfDelay =
        new LinkFrame.Line(turns + turnsPerChip * frameEnd.delayChips(), -turnsPerChip);
    this.current = join(0, frameEnd);
    double strongestDb = link.paths().stream().mapToDouble(RadioPath::powerDb).max().orElseThrow();
    double total = 0;
    for (RadioPath path : link.paths()) {
      total += Decibels.toPower(path.powerDb() - strongestDb);
    }
    this.rays = new Ray[link.paths().size()];
    this.paired = new boolean[rays.length];
    for (int i = 0; i < rays.length; i++) {
      RadioPath path = link.paths().get(i);
      double power = Decibels.toPower(path.powerDb() - strongestDb) / total;
      double scattered = power * path.scatteredShare();
      Scatter scatter = path.fades() ? new Scatter(key.with(i), turns) : null;
      rays[i] =
          new Ray(path.delayChips(), Math.sqrt(power - scattered), Math.sqrt(scattered), scatter);
    }
    Arrays.sort(rays, Comparator.comparingDouble(Ray::delayChips));
  }

  /**
   * Pairs neighbouring paths of a link, where enough of these links have pairs that go to one place
   * at time 0. If they move apart later, only the speed suffers.
   */
  static void pairPaths(List<LinkTaps> links) {
    Map<PairPlace, Integer> counts = new HashMap<>();
    for (LinkTaps link : links) {
      for (int i = 0; i + 1 < link.rays.length; i += 2) {
        counts.merge(link.pairPlace(i), 1, Integer::sum);
      }
    }
    for (LinkTaps link : links) {
      for (int i = 0; i + 1 < link.rays.length; i += 2) {
        PairPlace place = link.pairPlace(i);
        // Rounding may later widen a gap by one bin.
        link.paired[i] =
            place.gap() < TapBatches.MOST_GAP && counts.getOrDefault(place, 0) >= FEWEST_PAIRS;
      }
    }
  }

  private PairPlace pairPlace(int first) {
    double linkDelay = current.delayChips().start();
    long delay = delay(linkDelay, first);
    return new PairPlace(
        Math.floorMod(delay, DelayBins.PER_CHIP), delay(linkDelay, first + 1) - delay);
  }

  /** A ray's delay in bins. */
  private long delay(double linkDelay, int ray) {
    return Math.round((linkDelay + rays[ray].delayChips()) * DelayBins.PER_CHIP);
  }

  /** Adds the link's paths for the chunk that starts at a chip of true time. */
  void addTo(Workspace workspace, long firstChip) {
    long frame = Math.max(0, firstChip + Chunk.CHIPS / 2) / frameChips;
    if (frame != current.frame()) {
      current = join(frame, frame == current.frame() + 1 ? frameEnd : pointAt(frame));
    }
    double inFrame = (double) (firstChip - frame * frameChips);
    double linkDelay = current.delayChips().at(inFrame + Chunk.CHIPS / 2.0);
    List<GainNode> nodes = current.nodes();
    for (int i = 0; i < rays.length; i += paired[i] ? 2 : 1) {
      long delay = delay(linkDelay, i);
      int start = history.find(firstChip - Chunk.MARGIN - Math.floorDiv(delay, DelayBins.PER_CHIP));
      long loudBlocks = history.loudBlocks(start);
      if (loudBlocks == 0) {
        continue;
      }
      int bin = Math.floorMod(delay, DelayBins.PER_CHIP);
      int gap = paired[i] ? (int) (delay(linkDelay, i + 1) - delay) : TapBatches.ALONE;
      for (int n = 0; n < nodes.size(); n++) {
        FadingTaps taps = workspace.batches().taps(bin, gap, nodes.get(n), loudBlocks);
        double chip = inFrame - Chunk.MARGIN + nodes.get(n).chip();
        fillGains(rays[i], chip, taps.gains(), history.addTap(taps, start), workspace);
        if (paired[i]) {
          // The same chips reach the receiver this much later, and so meet a later gain.
          int later = (bin + gap) / DelayBins.PER_CHIP;
          fillGains(rays[i + 1], chip + later, taps.gains(), history.addTap(taps, start), workspace);
        }
      }
    }
  }

  /** Works out a path's gain at a chip of the frame, and at every block's length after it. */
  private void fillGains(Ray ray, double chip, float[] gains, int row, Workspace workspace) {
    double amplitude = current.amplitude().at(chip);
    double slope = current.amplitude().perBlock();
    Scatter scatter = ray.scatter();
    if (scatter == null) {
      Arrays.fill(gains, row, row + 2 * FadingTaps.IMAGINARY, 0);
    } else {
      LinkFrame.Line cycles = current.dopplerCycles();
      double rms = ray.scattered();
      scatter.fill(
          cycles.at(chip), cycles.perBlock(), amplitude * rms, slope * rms, gains, row, workspace);
    }
    if (ray.steady() > 0) {
      LinkFrame.Line turns = current.turns();
      double steady = ray.steady();
      workspace
          .phasors()
          .addTone(
              amplitude * steady, slope * steady, turns.at(chip), turns.perBlock(), gains, row);
    }
  }

  private LinkFrame join(long frame, Course.Point start) {
    frameEnd = pointAt(frame + 1);
    return LinkFrame.between(
        frame, start, frameEnd, course.gainStepDb(frame), turnsOfDelay, frameChips);
  }

  private Course.Point pointAt(long frame) {
    return course.at((double) frame / FrameStructure.FRAMES_PER_SECOND);
  }
}
