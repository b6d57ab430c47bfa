package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Neighbours;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads which channels a receiver's reference receiver is told about. */
final class DecodeReader {
  static final Key<List<String>> KEY =
      Key.of(
          "decode",
          Types.text("TRANSMITTER/CHANNEL").distinctList(0, Limits.CHANNELS),
          List.of(),
          "Channels for the reference receiver, each as TRANSMITTER/CHANNEL.");

  static final Key<Boolean> MULTI_CELL =
      Key.of(
          "multi_cell_detection",
          Types.flag(),
          true,
          "If false, the reference receiver counts other cells' codes as noise.");

  private static final double NOTICEABLE_SHARE = 1e-3;

  /** What a receiver's radio does to the signals that it decodes. */
  record Radio(ReceiverSetup setup, ReceiverFilter filter, double carrierHz) {
    ReceiverFaults faults() {
      return setup.faults();
    }
  }

  private final Ids<Station> stations;
  private final LinkTable links;

  private final Map<String, TransmitterSetup> setups = new HashMap<>();
  private final Map<String, List<TransmitterSetup>> byCell = new HashMap<>();
  private final Map<String, Double> cellTimings = new HashMap<>();

  /** The {@code transmitters} are those of {@code stations}, in the same order. */
  DecodeReader(Ids<Station> stations, List<TransmitterSetup> transmitters, LinkTable links) {
    this.stations = stations;
    this.links = links;
    transmitters.forEach(setup -> setups.put(setup.id(), setup));
    for (Station station : stations.values()) {
      byCell.computeIfAbsent(station.cellId(), id -> new ArrayList<>()).add(setupOf(station));
      cellTimings.putIfAbsent(station.cellId(), station.timingChips());
    }
    byCell.replaceAll((id, members) -> List.copyOf(members));
  }

  List<DecodeSetup> read(Listener listener, Radio radio) {
    // Several names may lead to one physical channel, whose blocks must be counted once.
    Map<List<String>, DecodeSetup> byChannel = new LinkedHashMap<>();
    List<String> names = listener.section().get(KEY);
    Neighbours neighbours =
        listener.section().get(MULTI_CELL) && !names.isEmpty() && byCell.size() > 1
            ? NeighbourList.of(radio.setup(), id -> Optional.ofNullable(setups.get(id)))
            : Neighbours.NONE;
    for (String name : names) {
      Unusable.attempt(() -> read(listener, name, radio, neighbours))
          .ifPresent(
              s -> byChannel.putIfAbsent(List.of(s.transmitter().id(), s.channel().id()), s));
    }
    return List.copyOf(byChannel.values());
  }

  /** Where the receiver's search must look for the cells that reach it. */
  Tuning tuning(ReceiverSetup radio, ReceiverFilter filter, double carrierHz) {
    List<Link> ofCells =
        radio.links().stream()
            .filter(
                link ->
                    byCell.containsKey(link.transmitter()) && filter.holdsCarrier(link.shiftHz()))
            .filter(link -> requireNonNull(setups.get(link.transmitter())).sendsSync())
            .flatMap(Outline::atEveryFrequency)
            .toList();
    return Tuning.covering(ofCells, radio.faults(), carrierHz);
  }

  private DecodeSetup read(Listener listener, String name, Radio radio, Neighbours neighbours) {
    Section section = listener.section();
    ChannelName named = ChannelName.resolve(name, stations, section, KEY);
    Station station = named.station();
    ChannelSetup channel = named.channel();
    if (!DecodeSetup.canDecode(channel)) {
      throw section.unusable(
          KEY, name + " is a " + channel.kind().key() + "; allowed: a raw or coded channel");
    }
    List<Link> pair = links.between(station.id(), listener.id());
    if (!pair.isEmpty() && !radio.filter().holdsCarrier(pair.get(0).shiftHz())) {
      section.warn(
          "off-carrier",
          KEY,
          name
              + " is on another carrier, which the receiver's filter cuts; give the receiver that carrier_mhz, or more samples_per_chip");
    }
    List<Link> heard = pair.stream().map(Outline::of).toList();
    double cellChips = requireNonNull(cellTimings.get(station.cellId()));
    Acquisition acquisition = Acquisition.of(heard, cellChips, radio.faults(), radio.carrierHz());
    checkHeard(section, name, heard, acquisition, radio);
    return new DecodeSetup(
        setupOf(station),
        channel,
        requireNonNull(byCell.get(station.cellId())),
        acquisition,
        neighbours);
  }

  private void checkHeard(
      Section section, String name, List<Link> heard, Acquisition acquisition, Radio radio) {
    if (heard.isEmpty()) {
      section.warn("unheard", KEY, name + " has no link to this receiver");
    } else if (acquisition.missedShare(heard) > NOTICEABLE_SHARE) {
      String cause = "%s has paths further apart than the %s chips that the receiver gathers";
      int range = Acquisition.EARLIEST_CHIPS + Acquisition.LATEST_CHIPS;
      section.warn("late", KEY, cause.formatted(name, range) + "; the others are interference");
    }
    double tunedHz = acquisition.tunedHz() - radio.faults().carrierOffsetHz(radio.carrierHz());
    DoubleSummaryStatistics offsets =
        heard.stream().mapToDouble(Link::frequencyOffsetHz).summaryStatistics();
    if (Math.max(offsets.getMax() - tunedHz, tunedHz - offsets.getMin())
        > Acquisition.WIDEST_OFFSET_HZ) {
      String cause = "%s has links %s Hz apart, and the receiver follows one frequency";
      long apart = Math.round(offsets.getMax() - offsets.getMin());
      section.warn("off-frequency", KEY, cause.formatted(name, apart));
    }
  }

  private TransmitterSetup setupOf(Station station) {
    return requireNonNull(setups.get(station.id()));
  }
}
