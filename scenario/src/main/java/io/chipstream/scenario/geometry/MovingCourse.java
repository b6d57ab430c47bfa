package io.chipstream.scenario.geometry;

import io.chipstream.phy.propagation.Course;
import org.apache.commons.math3.geometry.Point;

/** A link whose gain, delay and Doppler follow the tracks of its ends. */
record MovingCourse(
    Terrain terrain, Placement from, Placement to, double timingChips, double restingDopplerHz)
    implements Course {

  @Override
  public Point at(double seconds) {

    double travelledM = from.track().travelledM(seconds) + to.track().travelledM(seconds);
    return new Point(
        terrain.gainDb(from, to, seconds),
        timingChips + terrain.delayChips(from, to, seconds),
        travelledM * terrain.carrierHz() / SPEED_OF_LIGHT_M_PER_S + restingDopplerHz * seconds);
  }

  @Override
  public double maxDelayChips() {
    return timingChips
        + terrain.chipsOver(Terrain.slantM(from.track().farthestFromM(to.track()), from, to));
  }

  @Override
  public boolean jumpsAt(long frame) {
    return from.track().jumpsAt(frame) || to.track().jumpsAt(frame);
  }
}
