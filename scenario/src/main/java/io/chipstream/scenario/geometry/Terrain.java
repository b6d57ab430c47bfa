package io.chipstream.scenario.geometry;

import io.chipstream.phy.propagation.Course;

/**
 * What turns two places into a link's gain and delay.
 *
 * @param uplink whether the receiver is a base station, whose links have the shadowing of its
 *     cell's
 */
public record Terrain(
    PathLoss pathLoss,
    Shadowing shadowing,
    Wrap wrap,
    double carrierHz,
    double chipRateHz,
    boolean uplink) {
  public Terrain towardBase() {
    return new Terrain(pathLoss, shadowing, wrap, carrierHz, chipRateHz, true);
  }

  /** The antennas' gains, less the path loss, plus the shadowing. */
  public double gainDb(Placement from, Placement to, double seconds) {
    Position sender = from.track().at(seconds);
    Position receiver = to.track().at(seconds);
    Position copy = wrap.nearest(sender, receiver);
    double belowM = from.heightM() - to.heightM();
    return from.antenna().gainDb(copy, receiver, belowM)
        - pathLoss.lossDb(slantM(copy.distanceTo(receiver), from, to), carrierHz)
        + (uplink ? shadowing.gainDb(receiver, sender) : shadowing.gainDb(sender, receiver))
        + to.antenna().gainDb(receiver, copy, -belowM);
  }

  /** The time that a signal takes. */
  public double delayChips(Placement from, Placement to, double seconds) {
    Position receiver = to.track().at(seconds);
    return chipsOver(
        slantM(wrap.nearest(from.track().at(seconds), receiver).distanceTo(receiver), from, to));
  }

  static double slantM(double levelM, Placement from, Placement to) {
    double belowM = from.heightM() - to.heightM();
    return belowM == 0 ? levelM : Math.sqrt(levelM * levelM + belowM * belowM);
  }

  /**
   * The highest gain along the tracks, looked for about every 10 m. The search ends early at a gain
   * of {@code enoughDb}.
   */
  public double peakGainDb(Placement from, Placement to, double enoughDb) {
    double peak = gainDb(from, to, 0);
    return peak >= enoughDb || !(from.track().moves() || to.track().moves())
        ? peak
        : TrackSurvey.of(this, from.track(), to.track()).peakDb(this, from, to, peak, enoughDb);
  }

  /**
   * The course of a link.
   *
   * @param timingChips what the transmitter's own timing adds to the delay
   * @param restingDopplerHz how fast it fades if neither end moves, or only by events
   */
  public Course course(Placement from, Placement to, double timingChips, double restingDopplerHz) {
    if (from.track().moves() || to.track().moves()) {
      return new MovingCourse(
          this,
          from,
          to,
          timingChips,
          from.track().drives() || to.track().drives() ? 0 : restingDopplerHz);
    }
    double delay = timingChips + delayChips(from, to, 0);
    return new Course.Fixed(gainDb(from, to, 0), delay, restingDopplerHz);
  }

  double chipsOver(double metres) {
    return metres / Course.SPEED_OF_LIGHT_M_PER_S * chipRateHz;
  }
}
