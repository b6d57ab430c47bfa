package io.chipstream.phy.propagation;

import io.chipstream.phy.air.FrameStructure;

/** Cuts one link's {@link Course} into frames. */
final class LinkFrames {
  private final Course course;
  private final int frameChips;
  private final LinkFrame.Line turnsOfDelay;
  private long nextFrame;
  private Course.Point nextStart;

  LinkFrames(Link link, FrameStructure structure, double carrierHz) {
    this.course = link.course();
    this.frameChips = structure.chips();
    this.nextStart = course.at(0);
    double turnsPerChip = carrierHz / structure.chipRateHz();
    this.turnsOfDelay =
        new LinkFrame.Line(
            link.phaseDeg() / 360 + turnsPerChip * nextStart.delayChips(), -turnsPerChip);
  }

  LinkFrame at(long frame) {
    Course.Point start = frame == nextFrame ? nextStart : pointAt(frame);
    nextFrame = frame + 1;
    nextStart = pointAt(nextFrame);
    return LinkFrame.between(start, nextStart, course.gainStepDb(frame), turnsOfDelay, frameChips);
  }

  private Course.Point pointAt(long frame) {
    return course.at((double) frame / FrameStructure.FRAMES_PER_SECOND);
  }
}
