package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.Optional;

/**
 * A station's antenna pattern.
 *
 * @param gainDbi on its axis, -50 to 50 dBi; 0 by default
 * @param azimuthDeg its axis, in degrees clockwise from north
 * @param beamwidthDeg between the bearings 3 dB down, 1 to 360 degrees; by default 70 with an
 *     azimuth, else 360
 * @param downtiltDeg how far under the horizon its axis lies, -90 to 90 degrees; 0 by default
 * @param verticalBeamwidthDeg 1 to 180 degrees; by default 10 with a downtilt, else it has no
 *     vertical pattern
 */
@Offered
public record AntennaSpec(
    Optional<Double> gainDbi,
    Optional<Double> azimuthDeg,
    Optional<Double> beamwidthDeg,
    Optional<Double> downtiltDeg,
    Optional<Double> verticalBeamwidthDeg) {
  /** One with every key left out. */
  public static AntennaSpec defaults() {
    return Components.withOnly(AntennaSpec.class);
  }

  public AntennaSpec withGainDbi(double gainDbi) {
    return Components.with(this, "gainDbi", gainDbi);
  }

  public AntennaSpec withAzimuthDeg(double azimuthDeg) {
    return Components.with(this, "azimuthDeg", azimuthDeg);
  }

  public AntennaSpec withBeamwidthDeg(double beamwidthDeg) {
    return Components.with(this, "beamwidthDeg", beamwidthDeg);
  }

  public AntennaSpec withDowntiltDeg(double downtiltDeg) {
    return Components.with(this, "downtiltDeg", downtiltDeg);
  }

  public AntennaSpec withVerticalBeamwidthDeg(double verticalBeamwidthDeg) {
    return Components.with(this, "verticalBeamwidthDeg", verticalBeamwidthDeg);
  }
}
