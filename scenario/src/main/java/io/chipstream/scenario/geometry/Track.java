package io.chipstream.scenario.geometry;

import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where something is at each time. It goes straight between waypoints at a steady speed, and rests
 * before the first and after the last, unless it is a circuit.
 */
public final class Track {
  private final List<Position> points;
  private final double[] times;
  private final double[] travelled;
  private final boolean circuit;
  private final double reachM;
  private final @Nullable Moves moves;

  private Track(double[] times, List<Position> points, boolean circuit) {
    this(times, points, circuit, null);
  }

  private Track(double[] times, List<Position> points, boolean circuit, @Nullable Moves moves) {
    this.moves = moves;
    this.points = List.copyOf(points);
    this.times = times;
    this.circuit = circuit;
    this.reachM = points.stream().mapToDouble(points.get(0)::distanceTo).max().orElseThrow();
    travelled = new double[times.length];
    for (int i = 1; i < times.length; i++) {
      travelled[i] = travelled[i - 1] + points.get(i - 1).distanceTo(points.get(i));
    }
  }

  public static Track fixed(Position position) {
    return new Track(new double[1], List.of(position), false);
  }

  /** Passes each point at its time in seconds. The times rise. */
  public static Track through(double[] times, List<Position> points) {
    return new Track(times.clone(), points, false);
  }

  /** The same from time 0, again and again. The last point is the first. */
  public static Track circuit(double[] times, List<Position> points) {
    return new Track(times.clone(), points, true);
  }

  /** When it first passes one of its own waypoints. */
  public double secondsTo(int waypoint) {
    return times[waypoint];
  }

  /** Goes clockwise round a square for ever, from one of its corners. */
  static Track square(Position start, double headingDeg, double sideM, double metresPerSecond) {
    List<Position> corners = new ArrayList<>(List.of(start));
    for (int side = 0; side < 3; side++) {
      corners.add(corners.get(side).moved(sideM, headingDeg + 90 * side));
    }
    corners.add(start);
    double[] times = IntStream.range(0, 5).mapToDouble(i -> i * sideM / metresPerSecond).toArray();
    return new Track(times, corners, true);
  }

  /** The same until the first of some moves, which take its place. */
  public Track leftBy(Moves others) {
    return new Track(times, points, circuit, others);
  }

  /** Its own, and then the places to which events move it. */
  public List<Position> waypoints() {
    return moves == null
        ? points
        : Stream.concat(points.stream(), moves.targets().stream()).toList();
  }

  public boolean moves() {
    return drives() || moves != null;
  }

  /** Whether it moves without events. */
  public boolean drives() {
    return lengthM() > 0;
  }

  boolean jumpsAt(long frame) {
    return moves != null && moves.jumpsAt(frame);
  }

  public Position at(double seconds) {
    if (moves != null && moves.haveBegun(seconds * FrameStructure.FRAMES_PER_SECOND)) {
      return moves.at(seconds * FrameStructure.FRAMES_PER_SECOND);
    }

    double time = withinLap(seconds);
    int leg = leg(time);
    return leg == times.length - 1
        ? points.get(leg)
        : points.get(leg).toward(points.get(leg + 1), share(leg, time));
  }

  /** The metres covered since time 0. */
  public double travelledM(double seconds) {
    if (moves != null && moves.haveBegun(seconds * FrameStructure.FRAMES_PER_SECOND)) {
      return moves.travelledM().at(seconds * FrameStructure.FRAMES_PER_SECOND);
    }
    double time = withinLap(seconds);
    int leg = leg(time);
    double laps = circuit ? Math.rint((seconds - time) / lastSecond()) : 0;
    double onLeg = leg == times.length - 1 ? 0 : share(leg, time) * legM(leg);
    return laps * lengthM() + travelled[leg] + onLeg;
  }

  public double topSpeedKmh() {
    return IntStream.range(0, times.length - 1)
        .mapToDouble(leg -> 3.6 * legM(leg) / (times[leg + 1] - times[leg]))
        .max()
        .orElse(0);
  }

  /** Even steps from time 0 to its last waypoint; only time 0 if it never moves. */
  public double[] times(int steps) {
    return IntStream.rangeClosed(0, drives() ? steps : 0)
        .mapToDouble(step -> lastSecond() * step / steps)
        .toArray();
  }

  /** A bound on how far it ever is from another. */
  public double farthestFromM(Track other) {
    return at(0).distanceTo(other.at(0)) + reachM() + other.reachM();
  }

  /** When it reaches its last waypoint. */
  private double lastSecond() {
    return times[times.length - 1];
  }

  /** A bound on how far it ever is from its first waypoint, but for events. */
  double reachM() {
    return reachM;
  }

  /** The time of each waypoint, and times between them at about every {@code stepM} metres. */
  DoubleStream stops(double stepM) {
    return IntStream.range(0, times.length).boxed().flatMapToDouble(leg -> stops(leg, stepM));
  }

  private DoubleStream stops(int leg, double stepM) {
    if (leg == times.length - 1) {
      return DoubleStream.of(times[leg]);
    }
    int steps = Math.max(1, (int) Math.ceil(legM(leg) / stepM));
    return IntStream.range(0, steps)
        .mapToDouble(step -> times[leg] + (times[leg + 1] - times[leg]) * step / steps);
  }

  double lengthM() {
    return travelled[travelled.length - 1];
  }

  private double legM(int leg) {
    return travelled[leg + 1] - travelled[leg];
  }

  private double withinLap(double seconds) {
    return circuit && seconds > 0 ? seconds % lastSecond() : seconds;
  }

  /** The last waypoint passed, or the first if none is. */
  private int leg(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  private double share(int leg, double time) {
    return Math.max(0, (time - times[leg]) / (times[leg + 1] - times[leg]));
  }
}
