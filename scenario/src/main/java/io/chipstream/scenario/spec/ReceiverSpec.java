package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.phy.propagation.SampleFormat;
import java.util.List;
import java.util.Optional;

/**
 * A place where the signal is sampled.
 *
 * @param id its name in blocks, links and files: letters of any script, digits, - and _
 * @param carrierMhz by default the scenario's
 * @param samplesPerChip 1 (the default) for a matched filter's output; 2, 4, 8 or 16 for the
 *     antenna signal
 * @param samples with false it searches and decodes, but gives no samples
 * @param format how its samples are stored; floats by default
 * @param fullScaleDbm in {@code ci16}, the power of 32767 + 0j, -300 to 100 dBm; 20 by default
 * @param noiseDbm in a bandwidth of one chip rate, -300 to 100 dBm; left out, there is none
 * @param clockPpm how fast its oscillator runs, -100 to 100; 0 by default
 * @param dcOffsetDbm the power of a constant that it adds, -300 to 100 dBm; left out, there is none
 * @param iqGainDb the gain of I over Q, -10 to 10 dB; 0 by default
 * @param iqPhaseDeg how far the Q axis leans toward I, -45 to 45 degrees; 0 by default
 * @param cellSearch its blind search, which is on by default
 * @param decode channels for the reference receiver, each as {@code TRANSMITTER/CHANNEL}
 * @param location where it is, for the links that propagation makes
 * @param array its antenna elements; by default it has one antenna
 * @param antenna its pattern, for the links that propagation makes
 * @param heightM over the plane, 0 to 100,000 m; 0 by default
 * @param speedKmh its links fade as at this speed, though it keeps its place
 * @param cell the cell whose base station it is, and whose place, antenna, array and carrier it has
 * @param multiCellDetection with false, it counts other cells' codes as noise
 */
@Offered
public record ReceiverSpec(
    String id,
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
    Optional<Location> location,
    Optional<ArraySpec> array,
    Optional<AntennaSpec> antenna,
    Optional<Double> heightM,
    Optional<Double> speedKmh,
    Optional<String> cell,
    Optional<Boolean> multiCellDetection) {
  /** Copies the list. */
  public ReceiverSpec {
    decode = List.copyOf(decode);
  }

  /** One with every other key left out. */
  public static ReceiverSpec of(String id) {
    return Components.withOnly(ReceiverSpec.class, id);
  }

  public ReceiverSpec withId(String id) {
    return Components.with(this, "id", id);
  }

  public ReceiverSpec withSamplesPerChip(int samplesPerChip) {
    return Components.with(this, "samplesPerChip", samplesPerChip);
  }

  public ReceiverSpec withSamples(boolean samples) {
    return Components.with(this, "samples", samples);
  }

  public ReceiverSpec withFormat(SampleFormat format) {
    return Components.with(this, "format", format);
  }

  public ReceiverSpec withFullScaleDbm(double fullScaleDbm) {
    return Components.with(this, "fullScaleDbm", fullScaleDbm);
  }

  public ReceiverSpec withNoiseDbm(double noiseDbm) {
    return Components.with(this, "noiseDbm", noiseDbm);
  }

  public ReceiverSpec withClockPpm(double clockPpm) {
    return Components.with(this, "clockPpm", clockPpm);
  }

  public ReceiverSpec withDcOffsetDbm(double dcOffsetDbm) {
    return Components.with(this, "dcOffsetDbm", dcOffsetDbm);
  }

  public ReceiverSpec withIqGainDb(double iqGainDb) {
    return Components.with(this, "iqGainDb", iqGainDb);
  }

  public ReceiverSpec withIqPhaseDeg(double iqPhaseDeg) {
    return Components.with(this, "iqPhaseDeg", iqPhaseDeg);
  }

  public ReceiverSpec withCellSearch(SearchSpec cellSearch) {
    return Components.with(this, "cellSearch", cellSearch);
  }

  public ReceiverSpec withDecode(String... decode) {
    return Components.with(this, "decode", List.of(decode));
  }

  public ReceiverSpec withLocation(Location location) {
    return Components.with(this, "location", location);
  }

  public ReceiverSpec withCarrierMhz(double carrierMhz) {
    return Components.with(this, "carrierMhz", carrierMhz);
  }

  public ReceiverSpec withArray(ArraySpec array) {
    return Components.with(this, "array", array);
  }

  public ReceiverSpec withAntenna(AntennaSpec antenna) {
    return Components.with(this, "antenna", antenna);
  }

  public ReceiverSpec withHeightM(double heightM) {
    return Components.with(this, "heightM", heightM);
  }

  public ReceiverSpec withSpeedKmh(double speedKmh) {
    return Components.with(this, "speedKmh", speedKmh);
  }

  public ReceiverSpec withCell(String cell) {
    return Components.with(this, "cell", cell);
  }

  public ReceiverSpec withMultiCellDetection(boolean multiCellDetection) {
    return Components.with(this, "multiCellDetection", multiCellDetection);
  }
}
