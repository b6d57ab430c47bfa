package io.chipstream.phy.propagation;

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

  private final Course course;
  private final ChipHistory history;
  private final int frameChips;
  private final LinkFrame.Line turnsOfDelay;
  private final List<Ray> rays = new ArrayList<>();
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
    for (RadioPath path : link.paths()) {
      double power = Decibels.toPower(path.powerDb() - strongestDb) / total;
      double scattered = power * path.scatteredShare();
      Scatter scatter = path.fades() ? new Scatter(key.with(rays.size()), turns) : null;
      rays.add(
          new Ray(path.delayChips(), Math.sqrt(power - scattered), Math.sqrt(scattered), scatter));
    }
  }

  /** Adds the link's paths for the chunk that starts at a chip of true time. */
  void addTo(Workspace workspace, long firstChip) {
    long frame = Math.max(0, firstChip + Chunk.CHIPS / 2) / frameChips;
    if (frame != current.frame()) {
      current = join(frame, frame == current.frame() + 1 ? frameEnd : pointAt(frame));
    }
    double inFrame = (double) (firstChip - frame * frameChips);
    double linkDelay = current.delayChips().at(inFrame + Chunk.CHIPS / 2.0);
    for (Ray ray : rays) {
      long delay = Math.round((linkDelay + ray.delayChips()) * DelayBins.PER_CHIP);
      int start = history.find(firstChip - Chunk.MARGIN - Math.floorDiv(delay, DelayBins.PER_CHIP));
      if (start < 0) {
        continue;
      }
      for (GainNode node : current.nodes()) {
        FadingTaps taps = workspace.bins().taps(Math.floorMod(delay, DelayBins.PER_CHIP), node);
        int row = history.addTap(taps, start);
        fillGains(ray, inFrame - Chunk.MARGIN + node.chip(), taps.gains(), row, workspace);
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
