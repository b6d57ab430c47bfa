package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.scenario.geometry.Position;
import java.util.List;

/** Where a station is, on a plane. */
@Offered
@Inline
public sealed interface Location {
  /** Stands still, so many metres east and north. */
  static Location at(double eastM, double northM) {
    return new Standing(new Position(eastM, northM));
  }

  /** Passes through these. */
  static Location along(Waypoint... track) {
    return new Moving(List.of(track));
  }

  /** Stands still, on the plane of the scenario's {@code origin}. */
  static Location at(LatLon position) {
    return new OnEarth(position);
  }

  /** Follows a GPX or CSV file. */
  static Location along(TrackSpec track) {
    return new InFile(track);
  }

  /**
   * A scenario keeps it as {@link Standing}.
   *
   * @param position within 600 km of the origin
   */
  @Offered
  record OnEarth(LatLon position) implements Location {}

  /**
   * A scenario keeps it as {@link Moving}.
   *
   * @param track the file
   */
  @Offered
  record InFile(TrackSpec track) implements Location {}

  /**
   * One place for the whole run.
   *
   * @param positionM each coordinate within 10,000 km of 0
   */
  @Offered
  record Standing(Position positionM) implements Location {}

  /**
   * Straight lines at steady speeds. It rests before the first waypoint and after the last.
   *
   * @param track 1 to 100,000, with rising times
   */
  @Offered
  record Moving(List<Waypoint> track) implements Location {
    /** Copies the list. */
    public Moving {
      track = List.copyOf(track);
    }
  }

  /**
   * Goes round for ever.
   *
   * @param circuit as a track, from time 0 and back to its first place
   */
  @Offered
  record Circling(List<Waypoint> circuit) implements Location {
    /** Copies the list. */
    public Circling {
      circuit = List.copyOf(circuit);
    }
  }
}
