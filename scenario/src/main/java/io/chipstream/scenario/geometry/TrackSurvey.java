package io.chipstream.scenario.geometry;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stops at which a moving link's highest gain is looked for, and their shadowing. The gain is
 * worked out only at those where a bound on it passes the best so far.
 */
final class TrackSurvey {
  private static final double STEP_M = 10;
  private static final int MOST_STEPS = 1000;

  /** So many stops share a bound on the path loss and the antennas. */
  private static final int STRETCH = 16;

  /** More than rounding can take from a bound. */
  private static final double MARGIN_DB = 1e-6;

  /** The sectors of a site come one after another, and share a survey. */
  private static volatile @Nullable TrackSurvey latest;

  private final List<Object> key;
  private final double[] seconds;
  private final double[] shadowingDb;

  /** From the transmitter to the receiver, at each stop. */
  private final Position[] ways;

  private TrackSurvey(List<Object> key, Terrain terrain, Track from, Track to) {
    this.key = key;
    seconds = stops(from, to);
    ways = new Position[seconds.length];
    double[][] ends = new double[4][seconds.length];
    for (int n = 0; n < seconds.length; n++) {
      Position sender = from.at(seconds[n]);
      Position receiver = to.at(seconds[n]);
      ends[0][n] = sender.x();
      ends[1][n] = sender.y();
      ends[2][n] = receiver.x();
      ends[3][n] = receiver.y();
      Position copy = terrain.wrap().nearest(sender, receiver);
      ways[n] = new Position(receiver.x() - copy.x(), receiver.y() - copy.y());
    }
    shadowingDb =
        terrain.uplink()
            ? terrain.shadowing().gainsDb(ends[2], ends[3], ends[0], ends[1])
            : terrain.shadowing().gainsDb(ends[0], ends[1], ends[2], ends[3]);
  }

  static TrackSurvey of(Terrain terrain, Track from, Track to) {
    List<Object> key =
        List.of(terrain, from.moves() ? from : from.at(0), to.moves() ? to : to.at(0));
    TrackSurvey survey = latest;
    if (survey == null || !survey.key.equals(key)) {
      survey = new TrackSurvey(key, terrain, from, to);
      latest = survey;
    }
    return survey;
  }

  /** The times of the stops along both tracks. */
  static double[] stops(Track from, Track to) {
    return Stream.of(from, to)
        .filter(Track::moves)
        .flatMapToDouble(track -> track.stops(Math.max(STEP_M, track.lengthM() / MOST_STEPS)))
        .toArray();
  }

  /**
   * The highest of {@code knownDb} and the stops' gains, or else one of at least {@code enoughDb}.
   */
  double peakDb(Terrain terrain, Placement from, Placement to, double knownDb, double enoughDb) {
    double[] boundsDb = new double[seconds.length];
    int likeliest = 0;
    for (int first = 0; first < seconds.length; first += STRETCH) {
      int end = Math.min(first + STRETCH, seconds.length);
      double meanDb = mostMeanDb(terrain, from, to, first, end);
      for (int n = first; n < end; n++) {
        boundsDb[n] = meanDb + shadowingDb[n] + MARGIN_DB;
        likeliest = boundsDb[n] > boundsDb[likeliest] ? n : likeliest;
      }
    }
    double peak = Math.max(knownDb, terrain.gainDb(from, to, seconds[likeliest]));
    for (int n = 0; n < seconds.length && peak < enoughDb; n++) {
      if (boundsDb[n] > peak) {
        peak = Math.max(peak, terrain.gainDb(from, to, seconds[n]));
      }
    }
    return peak;
  }

  /** A bound on the gain without shadowing, over a disc that holds some stops. */
  private double mostMeanDb(Terrain terrain, Placement from, Placement to, int first, int end) {
    Position centre = ways[(first + end) / 2];
    double radiusM = 0;
    for (int n = first; n < end; n++) {
      radiusM = Math.max(radiusM, centre.distanceTo(ways[n]));
    }
    double levelM = centre.distanceTo(Position.ORIGIN);
    double nearestM = Terrain.slantM(Math.max(0, levelM - radiusM), from, to);
    // The tangent is no less than the angle, and cheaper.
    double spreadDeg =
        levelM > radiusM
            ? Math.toDegrees(radiusM / Math.sqrt(levelM * levelM - radiusM * radiusM))
            : 180;
    double bearingDeg = Position.ORIGIN.bearingDegTo(centre);
    return mostDb(from.antenna(), bearingDeg, spreadDeg)
        - terrain.pathLoss().lossDb(nearestM, terrain.carrierHz())
        + mostDb(to.antenna(), bearingDeg + 180, spreadDeg);
  }

  /** A pattern falls away from its axis, so it is highest at the nearest bearing to that. */
  private static double mostDb(Antenna antenna, double bearingDeg, double spreadDeg) {
    double turns = (bearingDeg - antenna.azimuthDeg()) / 360;
    double offDeg = 360 * Math.abs(turns - Math.rint(turns));
    return antenna.gainDb(antenna.azimuthDeg() + Math.max(0, offDeg - spreadDeg));
  }
}
