package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;

/** What every cell of a layout has. Each key means what it does in a {@link CellSpec}. */
@Offered
public record CellTemplate(
    Optional<Double> carrierMhz,
    Optional<Double> offsetChips,
    Optional<Integer> midambles,
    Optional<SyncSpec> sync,
    Optional<BeaconSpec> beacon,
    List<ChannelSpec> channels,
    Optional<AntennaSpec> antenna,
    Optional<ArraySpec> array,
    Optional<Double> heightM) {
  /** Copies the list. */
  public CellTemplate {
    channels = List.copyOf(channels);
  }

  /** One with every key left out. */
  public static CellTemplate defaults() {
    return Components.withOnly(CellTemplate.class);
  }

  public CellTemplate withOffsetChips(double offsetChips) {
    return Components.with(this, "offsetChips", offsetChips);
  }

  public CellTemplate withMidambles(int midambles) {
    return Components.with(this, "midambles", midambles);
  }

  public CellTemplate withSync(SyncSpec sync) {
    return Components.with(this, "sync", sync);
  }

  public CellTemplate withBeacon(BeaconSpec beacon) {
    return Components.with(this, "beacon", beacon);
  }

  public CellTemplate withChannels(ChannelSpec... channels) {
    return Components.with(this, "channels", List.of(channels));
  }

  public CellTemplate withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public CellTemplate withCarrierMhz(double carrierMhz) {
    return Components.with(this, "carrierMhz", carrierMhz);
  }

  public CellTemplate withArray(ArraySpec array) {
    return Components.with(this, "array", array);
  }

  public CellTemplate withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }
}
