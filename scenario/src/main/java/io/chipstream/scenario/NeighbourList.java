package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Neighbours;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ranks the other cells and their terminals at a receiver, by their mean power in a slot. */
record NeighbourList(ReceiverSetup radio, Map<String, TransmitterSetup> transmitters)
    implements Neighbours {
  private static final int MOST = 8;

  /** One that brings less than this share of the noise and interference is not worth its cost. */
  private static final double LEAST_SHARE = 0.05;

  /** Nor are all of them, if they bring less than this together. */
  private static final double LEAST_TOTAL = 0.25;

  /** The slots of one that comes earlier or later do not lie within the chips that are read. */
  private static final int MOST_EARLY_CHIPS = Acquisition.EARLIEST_CHIPS - 8;

  private static final int MOST_LATE_CHIPS = 128;

  private record Ranked(Neighbour neighbour, double milliwatts) {}

  /** {@code transmitter} finds a cell or a terminal by its id. */
  static Neighbours of(
      ReceiverSetup radio, Function<String, Optional<TransmitterSetup>> transmitter) {
    Map<String, TransmitterSetup> heard = new HashMap<>();
    radio
        .links()
        .forEach(
            link ->
                transmitter
                    .apply(link.transmitter())
                    .ifPresent(setup -> heard.put(setup.id(), setup)));
    return heard.size() < 2 ? NONE : new NeighbourList(radio, heard);
  }

  @Override
  public Map<Integer, List<Neighbour>> strongest(DecodeSetup setup, long frame) {
    List<Arrival> arrivals =
        Arrival.all(id -> Optional.ofNullable(transmitters.get(id)), radio, frame);
    Arrival own =
        arrivals.stream()
            .filter(a -> a.from().id().equals(setup.transmitter().id()))
            .findAny()
            .orElse(null);
    if (own == null) {
      return Map.of();
    }
    Set<String> sameCell =
        setup.at(frame).sameCell().stream().map(TransmitterSetup::id).collect(Collectors.toSet());
    List<Arrival> others =
        arrivals.stream()
            .filter(a -> a.shiftHz() == own.shiftHz() && !sameCell.contains(a.from().id()))
            .toList();
    FrameStructure structure = own.from().cell().air().frame();
    Map<Integer, List<Neighbour>> bySlot = new HashMap<>();
    for (int slot : setup.channel().physical().slots()) {
      List<Neighbour> chosen =
          choose(others.stream().flatMap(other -> ranked(other, own, slot)).toList(), frame);
      for (int subframe = 0; subframe < structure.subframes(); subframe++) {
        bySlot.put(structure.slotStart(subframe, slot), chosen);
      }
    }
    return bySlot;
  }

  private static Stream<Ranked> ranked(Arrival other, Arrival own, int slot) {
    TransmitterSetup from = other.from().at(other.frame());
    Map<List<Beam>, Double> sent = new LinkedHashMap<>();
    for (ChannelSetup channel : from.channels()) {
      PhysicalChannel physical = channel.physical();
      if (physical.slots().contains(slot) && from.isOn(channel, other.frame())) {
        sent.merge(
            from.beams(channel),
            physical.codes().size() * Decibels.toPower(physical.powerDbm()),
            Double::sum);
      }
    }
    int late = (int) Math.round(other.delayChips() - own.delayChips());
    double offsetHz =
        other.pair().get(0).frequencyOffsetHz() - own.pair().get(0).frequencyOffsetHz();
    return sent.entrySet().stream()
        .map(
            beams ->
                new Ranked(
                    new Neighbour(other.from(), beams.getKey(), late, offsetHz),
                    beams.getValue() * other.gain(beams.getKey())));
  }

  private List<Neighbour> choose(List<Ranked> all, long frame) {
    double total =
        Decibels.toPower(radio.noiseDbmAt(frame))
            + all.stream().mapToDouble(Ranked::milliwatts).sum();
    double left = total;
    List<Neighbour> chosen = new ArrayList<>();
    for (Ranked next :
        all.stream().sorted(Comparator.comparingDouble(Ranked::milliwatts).reversed()).toList()) {
      int late = next.neighbour().lateChips();
      if (chosen.size() < MOST
          && next.milliwatts() > LEAST_SHARE * left
          && late >= -MOST_EARLY_CHIPS
          && late <= MOST_LATE_CHIPS) {
        chosen.add(next.neighbour());
        left -= next.milliwatts();
      }
    }
    return total - left > LEAST_TOTAL * total ? chosen : List.of();
  }
}
