package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A transmitter of a signal that Chipstream does not make from blocks.
 *
 * @param id its name in links: one that no cell or terminal has
 * @param signal what it sends
 * @param file a recording's path or URI
 * @param format the sample type of a raw recording, such as {@code ci16}
 * @param sampleRateHz that of a stream, or of a raw recording
 * @param bandwidthHz that of noise
 * @param powerDbm its mean power; by default 0 dBm, or what a recording's samples have
 * @param loop whether a recording starts again at its end; by default not
 * @param startFrame its sample 0 leaves at the start of this frame; 0 by default
 * @param digest that of a recording's samples; one that has another is refused
 * @param carrierMhz by default the scenario's
 * @param antenna its pattern, for the links that propagation makes
 * @param location where it is, for the links that propagation makes
 * @param heightM over the plane, 0 to 100,000 m; 0 by default
 */
@Offered
public record EmitterSpec(
    String id,
    SignalKind signal,
    Optional<String> file,
    Optional<String> format,
    Optional<Double> sampleRateHz,
    Optional<Double> bandwidthHz,
    Optional<Double> powerDbm,
    Optional<Boolean> loop,
    Optional<Long> startFrame,
    Optional<String> digest,
    Optional<Double> carrierMhz,
    Optional<AntennaSpec> antenna,
    Optional<Location> location,
    Optional<Double> heightM) {
  /** What an emitter sends. */
  @Offered
  public enum SignalKind {
    /** The samples of a file. */
    RECORDING,
    /** A constant, on its carrier. */
    TONE,
    /** Gaussian noise, even over a band. */
    NOISE,
    /** Samples that come during the run. */
    STREAM
  }

  /** One that plays a file. */
  public static EmitterSpec recording(String id, Path file) {
    return of(id, SignalKind.RECORDING).withFile(file.toString());
  }

  /** A tone on the scenario's carrier. */
  public static EmitterSpec tone(String id) {
    return of(id, SignalKind.TONE);
  }

  /** Noise around the scenario's carrier. */
  public static EmitterSpec noise(String id, double bandwidthHz) {
    return of(id, SignalKind.NOISE).withBandwidthHz(bandwidthHz);
  }

  /** One whose samples come during the run. */
  public static EmitterSpec stream(String id, double sampleRateHz) {
    return of(id, SignalKind.STREAM).withSampleRateHz(sampleRateHz);
  }

  private static EmitterSpec of(String id, SignalKind signal) {
    return Components.withOnly(EmitterSpec.class, id, signal);
  }

  public EmitterSpec withId(String id) {
    return Components.with(this, "id", id);
  }

  public EmitterSpec withFile(String file) {
    return Components.with(this, "file", file);
  }

  public EmitterSpec withFormat(String format) {
    return Components.with(this, "format", format);
  }

  public EmitterSpec withSampleRateHz(double sampleRateHz) {
    return Components.with(this, "sampleRateHz", sampleRateHz);
  }

  public EmitterSpec withBandwidthHz(double bandwidthHz) {
    return Components.with(this, "bandwidthHz", bandwidthHz);
  }

  public EmitterSpec withPowerDbm(double powerDbm) {
    return Components.with(this, "powerDbm", powerDbm);
  }

  public EmitterSpec withLoop(boolean loop) {
    return Components.with(this, "loop", loop);
  }

  public EmitterSpec withStartFrame(long startFrame) {
    return Components.with(this, "startFrame", startFrame);
  }

  public EmitterSpec withDigest(String digest) {
    return Components.with(this, "digest", digest);
  }

  public EmitterSpec withCarrierMhz(double carrierMhz) {
    return Components.with(this, "carrierMhz", carrierMhz);
  }

  public EmitterSpec withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public EmitterSpec withLocation(Location location) {
    return Components.with(this, "location", location);
  }

  public EmitterSpec withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }
}
