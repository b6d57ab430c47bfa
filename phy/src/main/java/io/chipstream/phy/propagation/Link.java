package io.chipstream.phy.propagation;

import java.util.List;

/**
 * The way from a transmitter to the receiver whose {@link ReceiverSetup} lists it.
 *
 * @param place its number, from 0, among the links of the same two ends; fading depends on it
 * @param paths a {@link Profile}'s or the user's; their total mean power is scaled to 1
 * @param phaseDeg the phase at time 0
 */
public record Link(
    String transmitter,
    int place,
    List<RadioPath> paths,
    double phaseDeg,
    double frequencyOffsetHz,
    Course course) {

  /** The fastest fading whose accuracy is tested. */
  public static final double MAX_DOPPLER_HZ = 2000;

  public Link {
    paths = List.copyOf(paths);
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("the link from " + transmitter + " has no path");
    }
  }

  /** A pair's first link, with one path that neither fades nor moves. */
  public static Link steady(String transmitter, double gainDb, double delayChips) {
    List<RadioPath> path = List.of(new RadioPath(0, 0, RadioPath.STEADY));
    return new Link(transmitter, 0, path, 0, 0, new Course.Fixed(gainDb, delayChips, 0));
  }

  public boolean fades() {
    return paths.stream().anyMatch(RadioPath::fades);
  }

  /** A bound on the delay of its last path at every time. */
  public double maxDelayChips() {
    return course.maxDelayChips()
        + paths.stream().mapToDouble(RadioPath::delayChips).max().orElseThrow();
  }
}
