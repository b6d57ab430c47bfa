package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.phy.propagation.SampleFormat;
import java.util.List;
import java.util.Optional;

/** What every receiver of a layout has. Each key means what it does in a {@link ReceiverSpec}. */
@Offered
public record ReceiverTemplate(
    Optional<Double> carrierMhz,
    Optional<Integer> samplesPerChip,
    Optional<Boolean> samples,
    Optional<SampleFormat> format,
    Optional<Double> fullScaleDbm,
    Optional<Double> noiseDbm,
    Optional<Double> clockPpm,
    Optional<Double> dcOffsetDbm,
    Optional<Double> iqGainDb,
    Optional<Double> iqPhaseDeg,
    Optional<SearchSpec> cellSearch,
    List<String> decode,
    Optional<ArraySpec> array,
    Optional<AntennaSpec> antenna,
    Optional<Double> heightM,
    Optional<Boolean> multiCellDetection) {
  /** Copies the list. */
  public ReceiverTemplate {
    decode = List.copyOf(decode);
  }

  /** One with every key left out. */
  public static ReceiverTemplate defaults() {
    return Components.withOnly(ReceiverTemplate.class);
  }

  public ReceiverTemplate withSamplesPerChip(int samplesPerChip) {
    return Components.with(this, "samplesPerChip", samplesPerChip);
  }

  public ReceiverTemplate withSamples(boolean samples) {
    return Components.with(this, "samples", samples);
  }

  public ReceiverTemplate withFormat(SampleFormat format) {
    return Components.with(this, "format", format);
  }

  public ReceiverTemplate withFullScaleDbm(double fullScaleDbm) {
    return Components.with(this, "fullScaleDbm", fullScaleDbm);
  }

  public ReceiverTemplate withNoiseDbm(double noiseDbm) {
    return Components.with(this, "noiseDbm", noiseDbm);
  }

  public ReceiverTemplate withClockPpm(double clockPpm) {
    return Components.with(this, "clockPpm", clockPpm);
  }

  public ReceiverTemplate withDcOffsetDbm(double dcOffsetDbm) {
    return Components.with(this, "dcOffsetDbm", dcOffsetDbm);
  }

  public ReceiverTemplate withIqGainDb(double iqGainDb) {
    return Components.with(this, "iqGainDb", iqGainDb);
  }

  public ReceiverTemplate withIqPhaseDeg(double iqPhaseDeg) {
    return Components.with(this, "iqPhaseDeg", iqPhaseDeg);
  }

  public ReceiverTemplate withCellSearch(SearchSpec cellSearch) {
    return Components.with(this, "cellSearch", cellSearch);
  }

  public ReceiverTemplate withDecode(String... decode) {
    return Components.with(this, "decode", List.of(decode));
  }

  public ReceiverTemplate withCarrierMhz(double carrierMhz) {
    return Components.with(this, "carrierMhz", carrierMhz);
  }

  public ReceiverTemplate withArray(ArraySpec array) {
    return Components.with(this, "array", array);
  }

  public ReceiverTemplate withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public ReceiverTemplate withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }

  public ReceiverTemplate withMultiCellDetection(boolean multiCellDetection) {
    return Components.with(this, "multiCellDetection", multiCellDetection);
  }
}
