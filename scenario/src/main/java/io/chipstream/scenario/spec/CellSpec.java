package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;

/**
 * A base station.
 *
 * @param id its name in blocks, links and files: letters of any script, digits, - and _
 * @param cellParameter 0 to 127; picks the scrambling code, the basic midambles and the code group
 * @param carrierMhz by default the scenario's
 * @param offsetChips how late its frames start, from 0 (the default) to two frames
 * @param midambles K, the midambles in a slot: 8 (the default) or 16, or at 1.28 Mcps any even
 *     number up to 16
 * @param sync its SCH, or its DwPCH
 * @param beacon its P-CCPCH
 * @param channels its downlink channels
 * @param antenna its pattern, for the links that propagation makes
 * @param location where it is, for the links that propagation makes
 * @param array its antenna elements; by default it has one antenna
 * @param heightM over the plane, 0 to 100,000 m; 0 by default
 */
@Offered
public record CellSpec(
    String id,
    int cellParameter,
    Optional<Double> carrierMhz,
    Optional<Double> offsetChips,
    Optional<Integer> midambles,
    Optional<SyncSpec> sync,
    Optional<BeaconSpec> beacon,
    List<ChannelSpec> channels,
    Optional<AntennaSpec> antenna,
    Optional<Location> location,
    Optional<ArraySpec> array,
    Optional<Double> heightM) {
  /** Copies the list. */
  public CellSpec {
    channels = List.copyOf(channels);
  }

  /** One with every other key left out. */
  public static CellSpec of(String id, int cellParameter) {
    return Components.withOnly(CellSpec.class, id, cellParameter);
  }

  public CellSpec withId(String id) {
    return Components.with(this, "id", id);
  }

  public CellSpec withCellParameter(int cellParameter) {
    return Components.with(this, "cellParameter", cellParameter);
  }

  public CellSpec withOffsetChips(double offsetChips) {
    return Components.with(this, "offsetChips", offsetChips);
  }

  public CellSpec withMidambles(int midambles) {
    return Components.with(this, "midambles", midambles);
  }

  public CellSpec withSync(SyncSpec sync) {
    return Components.with(this, "sync", sync);
  }

  public CellSpec withBeacon(BeaconSpec beacon) {
    return Components.with(this, "beacon", beacon);
  }

  public CellSpec withChannels(ChannelSpec... channels) {
    return Components.with(this, "channels", List.of(channels));
  }

  public CellSpec withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public CellSpec withLocation(Location location) {
    return Components.with(this, "location", location);
  }

  public CellSpec withCarrierMhz(double carrierMhz) {
    return Components.with(this, "carrierMhz", carrierMhz);
  }

  public CellSpec withArray(ArraySpec array) {
    return Components.with(this, "array", array);
  }

  public CellSpec withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }
}
