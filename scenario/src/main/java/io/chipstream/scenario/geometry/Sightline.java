package io.chipstream.scenario.geometry;

import io.chipstream.phy.antenna.Bearing;

/** The bearing from one track to another. */
public record Sightline(Track from, Track to, Wrap wrap) implements Bearing {
  @Override
  public double at(double seconds) {
    Position here = from.at(seconds);
    return here.bearingDegTo(wrap.nearest(to.at(seconds), here));
  }

  @Override
  public boolean moves() {
    return from.moves() || to.moves();
  }
}
