package io.chipstream.scenario;

import io.chipstream.input.Numbers;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads positions, tracks and antennas. */
final class PlaceReader {
  static final Type<Position> POINT =
      Types.number(-Limits.COORDINATE_M, Limits.COORDINATE_M)
          .list(2, 2)
          .map(xy -> new Position(xy.get(0), xy.get(1)));

  static final Key<Double> TIME =
      Key.required(
          "time_s", Types.number(0, Limits.TRACK_SECONDS), "When it is there, from frame 0.");
  static final Key<Position> WAYPOINT = Key.required("position_m", POINT, "Metres east and north.");
  static final Key<Position> POSITION =
      Key.optional("position_m", POINT, "Where it stands: metres east and north.");
  static final Key<List<Section>> TRACK =
      Key.optional(
          "track",
          waypointsOrFile(),
          "Waypoints, joined by straight lines, or a GPX or CSV file of them. It rests before the first and after the last.");

  static final Key<List<Section>> CIRCUIT =
      Key.optional(
          "circuit",
          Shape.of(TIME, WAYPOINT).type().list(2, Limits.WAYPOINTS),
          "Waypoints that it goes round for ever: from time 0, and back to the first.");
  static final Key<Double> LATITUDE =
      Key.required("lat_deg", Types.number(-90, 90), "North is positive.");
  static final Key<Double> LONGITUDE =
      Key.required("lon_deg", Types.number(-180, 180), "East is positive.");
  static final Key<Section> ON_EARTH =
      Key.optional(
          "position",
          Shape.of(LATITUDE, LONGITUDE).type(),
          "Where it stands on the Earth. It needs origin.");
  static final Key<Section> ORIGIN =
      Key.optional(
          "origin",
          Shape.of(LATITUDE, LONGITUDE).type(),
          "The place on the Earth of the point (0, 0).");

  static final Shape SHAPE = Shape.of(POSITION, ON_EARTH, TRACK, CIRCUIT);
  static final Key<Double> HEIGHT =
      Key.of("height_m", Types.number(0, 100_000), 0, "Over the plane.");
  static final Key<Double> SPEED =
      Key.optional(
          "speed_kmh",
          Quantities.SPEED_KMH,
          "Its links fade as at this speed, though it keeps its place.");

  private static final double SECTOR_BEAMWIDTH_DEG = 70;
  private static final double TILTED_BEAMWIDTH_DEG = 10;
  private static final Key<Double> GAIN =
      Key.of("gain_dbi", Types.number(-50, 50), 0, "The gain straight ahead.");
  static final Key<Double> AZIMUTH =
      Key.optional("azimuth_deg", Quantities.ANGLE_DEG, "Where it points, clockwise from north.");
  static final Key<Double> BEAMWIDTH =
      Key.optional(
          "beamwidth_deg",
          Types.number(1, Antenna.ALL_ROUND_DEG),
          "Between the bearings 3 dB down. Left out: 70 with an azimuth, else 360 (all round).");
  private static final Key<Double> DOWNTILT =
      Key.optional(
          "downtilt_deg", Types.number(-90, 90), "How far under the horizon its axis lies.");
  private static final Key<Double> VERTICAL_BEAMWIDTH =
      Key.optional(
          "vertical_beamwidth_deg",
          Types.number(1, 180),
          "Between the elevations 3 dB down. Left out: 10 with a downtilt, else no vertical pattern.");
  static final Key<Section> ANTENNA =
      Key.of(
          "antenna",
          Shape.of(GAIN, AZIMUTH, BEAMWIDTH, DOWNTILT, VERTICAL_BEAMWIDTH).type(),
          Map.of(),
          "Its pattern, for the links that propagation makes.");

  /** What shapes the links of every station, besides its place. */
  static final Shape MAST = Shape.of(ANTENNA, HEIGHT);

  private PlaceReader() {}

  /** A file reads as the list's one entry, until {@link PlaceFiles} has put its waypoints there. */
  private static Type<List<Section>> waypointsOrFile() {
    Type<List<Section>> list = Shape.of(TIME, WAYPOINT).type().list(1, Limits.WAYPOINTS);
    Type<Section> file =
        Shape.of(ScenarioFiles.FILE, ScenarioFiles.START).orOnly(ScenarioFiles.FILE);
    Map<String, Object> either = new HashMap<>(file.schema());
    either.putAll(list.schema());
    either.put("type", List.of("array", "object", "string"));
    return new Type<>(
        list.allowed() + "; or " + file.allowed(),
        either,
        (node, place, findings) ->
            node instanceof Node.Sequence
                    || (node instanceof Node.Mapping keys && keys.value(TIME.name()).isPresent())
                ? list.reading().read(node, place, findings)
                : List.of(file.reading().read(node, place, findings)));
  }

  static Optional<Placement> placement(Section section) {
    Optional<Track> track = track(section);
    if (track.isEmpty()) {
      if (section.has(ANTENNA)) {
        section.warn(ANTENNA, "has no effect without position_m or track");
      }
      section.warnIdle("without position_m or track", HEIGHT, SPEED);
    } else if (!section.has(POSITION)) {
      section.forbid("its waypoints give it its speed", SPEED);
    }
    return track.map(found -> on(found, section, OptionalDouble.empty()));
  }

  /** A station whose track its section does not give. */
  static Placement on(Track track, Section station, OptionalDouble sectorDeg) {
    return new Placement(
        track, antenna(station, sectorDeg), station.get(HEIGHT), station.find(SPEED));
  }

  /** The key that gives a station its place. */
  static Key<?> keyOf(Section station) {
    return station.has(TRACK) ? TRACK : station.has(CIRCUIT) ? CIRCUIT : POSITION;
  }

  /** A layout's sector points at {@code sectorDeg}, turned further by the antenna's own azimuth. */
  static Antenna antenna(Section cell, OptionalDouble sectorDeg) {
    Section antenna = cell.get(ANTENNA);
    boolean points = sectorDeg.isPresent() || antenna.has(AZIMUTH);
    return new Antenna(
        antenna.get(GAIN),
        sectorDeg.orElse(0) + antenna.find(AZIMUTH).orElse(0.0),
        antenna.find(BEAMWIDTH).orElse(points ? SECTOR_BEAMWIDTH_DEG : Antenna.ALL_ROUND_DEG),
        antenna.find(DOWNTILT).orElse(0.0),
        antenna
            .find(VERTICAL_BEAMWIDTH)
            .orElse(antenna.has(DOWNTILT) ? TILTED_BEAMWIDTH_DEG : Double.POSITIVE_INFINITY));
  }

  private static Optional<Track> track(Section section) {
    if (section.has(POSITION)) {
      section.forbid("give position_m or track, not both", TRACK);
    }
    if (section.has(POSITION) || section.has(TRACK)) {
      section.forbid("give one of position_m, track and circuit", CIRCUIT);
    } else if (!section.has(CIRCUIT)) {
      return Optional.empty();
    }
    // A faulty place still counts as one, so that what needs a link is not reported too.
    return Unusable.attempt(
            () -> section.has(POSITION) ? Track.fixed(section.get(POSITION)) : through(section))
        .or(() -> Optional.of(Track.fixed(Position.ORIGIN)));
  }

  private static Track through(Section station) {
    List<Section> waypoints = station.get(station.has(TRACK) ? TRACK : CIRCUIT);
    double[] times = waypoints.stream().mapToDouble(waypoint -> waypoint.get(TIME)).toArray();
    for (int i = 1; i < times.length; i++) {
      if (times[i] <= times[i - 1]) {
        String cause = "times must rise along a track; allowed: above ";
        throw waypoints.get(i).unusable(TIME, cause + Numbers.show(times[i - 1]));
      }
    }
    List<Position> points = waypoints.stream().map(point -> point.get(WAYPOINT)).toList();
    if (station.has(TRACK)) {
      return Track.through(times, points);
    }
    if (times[0] != 0 || points.get(0).distanceTo(points.get(points.size() - 1)) > 0) {
      throw station.unusable(CIRCUIT, "must start at time_s 0, and end at its first position_m");
    }
    return Track.circuit(times, points);
  }
}
