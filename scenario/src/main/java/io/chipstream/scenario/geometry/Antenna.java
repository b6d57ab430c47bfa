package io.chipstream.scenario.geometry;

/**
 * A pattern that is a parabola in decibels in each plane, with one floor under their sum (as in TR
 * 36.814, recalled).
 *
 * @param azimuthDeg where it points, clockwise from north
 * @param beamwidthDeg between the bearings that are 3 dB down; 360 is the same all round
 * @param downtiltDeg how far under the horizon its axis lies
 * @param verticalBeamwidthDeg infinite if it is the same at every elevation
 */
public record Antenna(
    double gainDbi,
    double azimuthDeg,
    double beamwidthDeg,
    double downtiltDeg,
    double verticalBeamwidthDeg) {
  public static final double ALL_ROUND_DEG = 360;
  public static final Antenna ISOTROPIC =
      new Antenna(0, 0, ALL_ROUND_DEG, 0, Double.POSITIVE_INFINITY);

  private static final double FRONT_TO_BACK_DB = 20;

  public boolean isSector() {
    return beamwidthDeg < ALL_ROUND_DEG;
  }

  /** Toward a place that lies {@code belowM} lower. */
  double gainDb(Position from, Position to, double belowM) {
    double lossDb = isSector() ? horizontalLossDb(from.bearingDegTo(to)) : 0;
    if (Double.isFinite(verticalBeamwidthDeg)) {
      double depressionDeg = Math.toDegrees(StrictMath.atan2(belowM, from.distanceTo(to)));
      lossDb += lossDb((depressionDeg - downtiltDeg) / verticalBeamwidthDeg);
    }
    return gainDbi - Math.min(lossDb, FRONT_TO_BACK_DB);
  }

  /** At the elevation of its axis. */
  public double gainDb(double bearingDeg) {
    return isSector()
        ? gainDbi - Math.min(horizontalLossDb(bearingDeg), FRONT_TO_BACK_DB)
        : gainDbi;
  }

  private double horizontalLossDb(double bearingDeg) {
    return lossDb(Math.IEEEremainder(bearingDeg - azimuthDeg, 360) / beamwidthDeg);
  }

  private static double lossDb(double beamwidths) {
    return 12 * beamwidths * beamwidths;
  }
}
