package io.chipstream.formats.report;

import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Arrival;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.TransmitPower;
import io.chipstream.scenario.geometry.Position;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Which way a receiver listens. A base station's receiver also has a link from its own transmitter,
 * as has a terminal's. That is by far its strongest, but sends only while the receiver is idle.
 */
enum Direction {
  DOWNLINK,
  UPLINK;

  /** A receiver this near to a transmitter is part of the same station. */
  private static final double SAME_STATION_M = 1;

  static Direction of(TransmitterSetup transmitter) {
    return transmitter.baseStation() ? DOWNLINK : UPLINK;
  }

  /** That of the channels that it decodes, or else the opposite of its own station's. */
  static Optional<Direction> heardBy(Scenario scenario, Receiver receiver) {
    List<Direction> decoded =
        receiver.decode().stream().map(setup -> of(setup.transmitter())).distinct().toList();
    if (decoded.size() == 1) {
      return Optional.of(decoded.get(0));
    }
    Optional<Position> here = scenario.track(receiver).map(track -> track.at(0));
    List<Direction> sent =
        scenario.tunedLinks(receiver).stream()
            .map(link -> scenario.transmitter(link.transmitter()).orElseThrow())
            .filter(from -> here.isPresent() && standsAt(scenario, from, here.get()))
            .map(Direction::of)
            .distinct()
            .toList();
    return sent.size() == 1
        ? Optional.of(sent.get(0) == DOWNLINK ? UPLINK : DOWNLINK)
        : Optional.empty();
  }

  private static boolean standsAt(Scenario scenario, TransmitterSetup transmitter, Position place) {
    return scenario
        .placement(transmitter.id())
        .filter(placement -> placement.track().at(0).distanceTo(place) <= SAME_STATION_M)
        .isPresent();
  }

  /**
   * The links of a receiver's own carrier, by the power that their transmitters' strongest slots
   * arrive with. Those of the direction that it listens to come before all others.
   */
  static List<Arrival> strongestFirst(Scenario scenario, Receiver receiver, long frame) {
    record Ranked(Arrival arrival, boolean wanted, double peakDbm) {}
    Optional<Direction> heard = heardBy(scenario, receiver);
    List<Ranked> ranked = new ArrayList<>();
    for (Arrival arrival : Arrival.all(scenario, receiver, frame)) {
      if (arrival.shiftHz() != 0) {
        continue;
      }
      double peakDbm = arrival.gainDb() + TransmitPower.peakDbm(arrival.from());
      boolean wanted = heard.equals(Optional.of(of(arrival.from())));
      ranked.add(new Ranked(arrival, wanted && Double.isFinite(peakDbm), peakDbm));
    }
    ranked.sort(
        Comparator.comparing(Ranked::wanted).thenComparingDouble(Ranked::peakDbm).reversed());
    return ranked.stream().map(Ranked::arrival).toList();
  }
}
