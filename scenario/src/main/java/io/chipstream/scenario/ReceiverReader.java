package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads receivers, once the transmitters and links are known. */
final class ReceiverReader {
  static final Key<Integer> WINDOW =
      Key.of(
          "window_frames",
          Types.integer(SearchSetup.MIN_WINDOW_FRAMES, SearchSetup.MAX_WINDOW_FRAMES),
          SearchSetup.DEFAULT.windowFrames(),
          "The frames searched together.");
  private static final Key<Integer> PERIOD =
      Key.optional(
          "period_frames",
          Types.integer(1, 1_000_000_000),
          "Windows start at its multiples. Left out: their length.");
  private static final Key<Double> FALSE_ALARMS =
      Key.of(
          "false_alarm_rate",
          Types.number(1e-15, 0.999),
          SearchSetup.DEFAULT.falseAlarmRate(),
          "The share of windows of pure noise that may report a cell.");

  private static final Key<Integer> SAMPLES_PER_CHIP =
      Key.of(
          "samples_per_chip",
          Types.oneOf(ReceiverSetup.SAMPLES_PER_CHIP.toArray(Integer[]::new)),
          1,
          "1 gives a matched filter's output; more give the antenna signal.");
  static final Key<Boolean> SAMPLES =
      Key.of("samples", Types.flag(), true, "If false it searches and decodes, but writes none.");
  static final Key<SampleFormat> FORMAT =
      Key.of(
          "format",
          Types.keyword(List.of(SampleFormat.values()), SampleFormat::key),
          "cf32",
          "Floats or 16-bit integers: little-endian, I then Q.");
  static final Key<Double> FULL_SCALE =
      Key.of("full_scale_dbm", Quantities.POWER_DBM, 20, "In ci16, the power of 32767 + 0j.");
  static final Key<Double> NOISE =
      Key.optional(
          "noise_dbm",
          Quantities.POWER_DBM,
          "Noise in one chip rate of bandwidth. Left out: none.");
  private static final Key<Double> CLOCK =
      Key.of(
          "clock_ppm",
          Types.number(-ReceiverFaults.MAX_CLOCK_PPM, ReceiverFaults.MAX_CLOCK_PPM),
          0,
          "How fast its oscillator runs, for the carrier and the sample clock together.");
  private static final Key<Double> DC_OFFSET =
      Key.optional("dc_offset_dbm", Quantities.POWER_DBM, "The power of a constant that it adds.");
  private static final Key<Double> IQ_GAIN =
      Key.of("iq_gain_db", Types.number(-10, 10), 0, "The gain of I over that of Q.");
  private static final Key<Double> IQ_PHASE =
      Key.of("iq_phase_deg", Types.number(-45, 45), 0, "How far the Q axis leans toward I.");
  static final Key<Optional<Section>> SEARCH =
      Key.of(
          "cell_search",
          Shape.of(WINDOW, PERIOD, FALSE_ALARMS).switchable(),
          true,
          "The blind cell search, or false for none.");

  static final Key<String> CELL =
      Key.optional(
          "cell",
          Ids.TYPE,
          "It is this cell's base station, with its place, antenna, array and carrier.");

  /** What a layout's template takes. */
  static final Shape TEMPLATE =
      Shape.of(
              Carriers.KEY,
              SAMPLES_PER_CHIP,
              SAMPLES,
              FORMAT,
              FULL_SCALE,
              NOISE,
              CLOCK,
              DC_OFFSET,
              IQ_GAIN,
              IQ_PHASE,
              SEARCH,
              DecodeReader.KEY,
              DecodeReader.MULTI_CELL,
              ArrayReader.KEY)
          .and(PlaceReader.MAST);

  static final Shape SHAPE =
      Shape.of(Ids.ID, CELL, PlaceReader.SPEED).and(TEMPLATE).and(PlaceReader.SHAPE);

  private final LinkTable links;
  private final DecodeReader decodes;
  private final Optional<Band> band;
  private final Map<String, LinkStart> starts = new HashMap<>();

  ReceiverReader(
      List<LinkStart> starts, DecodeReader decodes, LinkTable links, Optional<Band> band) {
    this.links = links;
    this.decodes = decodes;
    this.band = band;
    starts.forEach(start -> this.starts.put(start.id(), start));
  }

  /** Reads what links need of a receiver. */
  static Listener listener(String id, Section section, boolean listed, Ids<Station> stations) {
    if (!section.has(CELL)) {
      return new Listener(id, section, listed, PlaceReader.placement(section), Optional.empty());
    }
    section.forbid(
        "a base station has its cell's",
        Carriers.KEY,
        ArrayReader.KEY,
        PlaceReader.POSITION,
        PlaceReader.TRACK,
        PlaceReader.CIRCUIT,
        PlaceReader.ANTENNA,
        PlaceReader.HEIGHT,
        PlaceReader.SPEED);
    Station cell = TerminalReader.cell(section, CELL, stations);
    return new Listener(id, section, listed, cell.placement(), Optional.of(cell));
  }

  Receiver read(Listener listener) {
    Section section = listener.section();
    ReceiverFaults faults =
        new ReceiverFaults(
            section.get(CLOCK),
            level(section, DC_OFFSET),
            section.get(IQ_GAIN),
            section.get(IQ_PHASE));
    double scenarioHz = band.map(Band::carrierHz).orElse(0.0);
    double carrierHz = band.map(listener::carrierHz).orElse(0.0);
    // Without a band there are no links to filter.
    ReceiverFilter filter =
        new ReceiverFilter(
            section.get(SAMPLES_PER_CHIP), band.map(known -> known.frame().chipRateHz()).orElse(1));
    List<Link> all = links.to(listener.id());
    ReceiverSetup radio =
        new ReceiverSetup(
            listener.id(),
            section.get(SAMPLES_PER_CHIP),
            level(section, NOISE),
            faults,
            all.stream()
                .filter(link -> !filter.removes(link.shiftHz(), start(link).halfWidthHz()))
                .toList(),
            carrierHz - scenarioHz,
            listener.array(),
            Optional.empty());
    if (radio.links().isEmpty() && !all.isEmpty()) {
      section.warn(
          Carriers.KEY,
          "its filter removes every link that it has; give it another carrier_mhz, or more samples_per_chip");
    } else if (radio.links().isEmpty() && radio.noiseDbm().isEmpty()) {
      section.warn(
          Ids.ID,
          "the receiver hears only silence: it has no noise, and neither links nor propagation gives it a link");
    }
    if (section.get(FORMAT) == SampleFormat.CI16 && section.get(SAMPLES)) {
      checkScale(section, radio);
    }
    return new Receiver(
        radio,
        section.get(SAMPLES),
        section.get(FORMAT),
        section.get(FULL_SCALE),
        section
            .get(SEARCH)
            .map(keys -> search(keys).tunedTo(decodes.tuning(radio, filter, carrierHz))),
        decodes.read(listener, new DecodeReader.Radio(radio, filter, carrierHz)));
  }

  private static OptionalDouble level(Section section, Key<Double> key) {
    return section.find(key).map(OptionalDouble::of).orElse(OptionalDouble.empty());
  }

  private static SearchSetup search(Section section) {
    int window = section.get(WINDOW);
    return new SearchSetup(window, section.find(PERIOD).orElse(window), section.get(FALSE_ALARMS));
  }

  /** Warns if rounding to {@code ci16} would bury the noise, or without noise the weakest link. */
  private void checkScale(Section section, ReceiverSetup radio) {
    double twoSteps = 2 * SampleFormat.stepAmplitude(section.get(FULL_SCALE));
    double floorDbm = Decibels.fromPower(twoSteps * twoSteps);
    boolean noisy = radio.noiseDbm().isPresent();
    double weakestDbm =
        noisy
            ? radio.noiseDbm().getAsDouble() + Decibels.fromPower(radio.samplesPerChip())
            : PairGain.pairs(radio.links()).values().stream()
                .mapToDouble(this::levelDbm)
                .filter(Double::isFinite)
                .min()
                .orElse(floorDbm);
    if (weakestDbm < floorDbm) {
      section.warn(
          "ci16 steps",
          section.has(FULL_SCALE) ? FULL_SCALE : FORMAT,
          "%s is under two steps of ci16, so rounding spoils it; lower full_scale_dbm to %s or use cf32"
              .formatted(
                  noisy ? "the noise" : "the weakest link",
                  (long) Math.floor(section.get(FULL_SCALE) + weakestDbm - floorDbm)));
    }
  }

  private double levelDbm(List<Link> pair) {
    return start(pair.get(0)).peakDbm() + PairGain.db(pair, 0);
  }

  private LinkStart start(Link link) {
    return requireNonNull(starts.get(link.transmitter()));
  }
}
