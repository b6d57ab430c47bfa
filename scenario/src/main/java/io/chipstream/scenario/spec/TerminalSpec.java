package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;

/**
 * A transmitter in the uplink.
 *
 * @param id its name in blocks, links and files: letters of any script, digits, - and _
 * @param cell the id of the cell whose codes and frame timing it uses
 * @param advanceChips how early it sends, from 0 (the default) to half a frame
 * @param channels its uplink channels
 * @param location where it is, for the links that propagation makes
 * @param antenna its pattern, for the links that propagation makes
 * @param heightM over the plane, 0 to 100,000 m; 0 by default
 * @param speedKmh its links fade as at this speed, though it keeps its place
 */
@Offered
public record TerminalSpec(
    String id,
    String cell,
    Optional<Double> advanceChips,
    List<ChannelSpec> channels,
    Optional<Location> location,
    Optional<AntennaSpec> antenna,
    Optional<Double> heightM,
    Optional<Double> speedKmh) {
  /** Copies the list. */
  public TerminalSpec {
    channels = List.copyOf(channels);
  }

  /** One with every other key left out. */
  public static TerminalSpec of(String id, String cell) {
    return Components.withOnly(TerminalSpec.class, id, cell);
  }

  public TerminalSpec withId(String id) {
    return Components.with(this, "id", id);
  }

  public TerminalSpec withCell(String cell) {
    return Components.with(this, "cell", cell);
  }

  public TerminalSpec withAdvanceChips(double advanceChips) {
    return Components.with(this, "advanceChips", advanceChips);
  }

  public TerminalSpec withChannels(ChannelSpec... channels) {
    return Components.with(this, "channels", List.of(channels));
  }

  public TerminalSpec withLocation(Location location) {
    return Components.with(this, "location", location);
  }

  public TerminalSpec withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public TerminalSpec withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }

  public TerminalSpec withSpeedKmh(double speedKmh) {
    return Components.with(this, "speedKmh", speedKmh);
  }
}
