package io.chipstream.scenario.geometry;

import java.util.List;

/**
 * A plane that repeats, so that a network has no edge. Each link takes the nearest copy of its
 * transmitter.
 *
 * @param shifts from a place to two of its copies, in different directions; none for a plain plane
 */
public record Wrap(List<Position> shifts) {
  public static final Wrap NONE = new Wrap(List.of());

  /** Whether two shifts are so near to square or hexagonal that {@link #nearest} holds. */
  public static boolean isReduced(Position a, Position b) {
    double shorter = Math.min(a.distanceTo(Position.ORIGIN), b.distanceTo(Position.ORIGIN));
    return shorter > 0 && Math.abs(a.x() * b.x() + a.y() * b.y()) <= 0.6 * shorter * shorter;
  }

  /** The copy of a place that lies nearest to another. */
  public Position nearest(Position place, Position seenFrom) {
    if (shifts.isEmpty()) {
      return place;
    }
    Position a = shifts.get(0);
    Position b = shifts.get(1);
    double east = seenFrom.x() - place.x();
    double north = seenFrom.y() - place.y();
    double area = a.x() * b.y() - a.y() * b.x();
    double firstA = Math.floor((east * b.y() - north * b.x()) / area);
    double firstB = Math.floor((north * a.x() - east * a.y()) / area);
    Position best = place;
    for (int corner = 0; corner < 4; corner++) {
      double i = firstA + (corner & 1);
      double j = firstB + (corner >> 1);
      Position copy =
          new Position(place.x() + i * a.x() + j * b.x(), place.y() + i * a.y() + j * b.y());
      best = copy.distanceTo(seenFrom) < best.distanceTo(seenFrom) ? copy : best;
    }
    return best;
  }
}
