package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.propagation.Aim;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Sightline;
import io.chipstream.scenario.geometry.Terrain;
import io.chipstream.scenario.geometry.Track;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a receiver with one antenna would make of the cells' beacons at any place, at frame 0 and
 * with every channel sending. One thread uses it.
 */
public final class BeaconProbe {
  /** The cell whose beacon is strongest, and that beacon's levels. */
  public record Best(String cell, Levels.Heard heard) {}

  private final Scenario scenario;
  private final Terrains terrains;
  private final Placement handset;
  private final double noiseDbm;
  private final Levels levels;
  private final List<Station> cells;
  private final Map<String, Ports> ports = new HashMap<>();

  /**
   * It has the antenna, the height and, unless that is given, the noise of the first receiver that
   * is no base station.
   */
  public BeaconProbe(Scenario own, OptionalDouble givenNoiseDbm) {
    scenario = own.steered(0);
    Wiring wiring = own.wiring();
    terrains =
        wiring
            .terrains()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "coverage needs a model of the ground between places; add propagation: {}"));
    cells =
        wiring.stations().values().stream()
            .filter(
                station ->
                    station.isCell() && station.placement().isPresent() && setup(station).isOn(0))
            .toList();
    if (cells.stream().allMatch(cell -> setup(cell).beacon().isEmpty())) {
      throw new BadInputException("coverage needs a cell that has a place and sends a beacon");
    }
    cells.forEach(cell -> ports.put(cell.id(), setup(cell).ports()));
    Optional<Listener> like =
        wiring.listeners().values().stream()
            .filter(listener -> listener.base().isEmpty())
            .findFirst();
    Optional<Section> template = wiring.receiverTemplate();
    Track origin = Track.fixed(Position.ORIGIN);
    handset =
        like.flatMap(Listener::placement)
            .or(() -> template.map(keys -> PlaceReader.on(origin, keys, OptionalDouble.empty())))
            .orElse(new Placement(origin, Antenna.ISOTROPIC, 0, Optional.empty()));
    noiseDbm =
        givenNoiseDbm.orElseGet(
            () ->
                like.map(Listener::section)
                    .or(() -> template)
                    .flatMap(keys -> keys.find(ReceiverReader.NOISE))
                    .orElse(UserStations.usualNoiseDbm(own.air().frame())));
    levels = new Levels(scenario, 0, 1, channel -> 1);
  }

  private TransmitterSetup setup(Station cell) {
    return scenario.transmitter(cell.id()).orElseThrow();
  }

  public double noiseDbm() {
    return noiseDbm;
  }

  public Best at(Position position) {
    Placement place = handset.on(Track.fixed(position));
    Station best = cells.get(0);
    double bestDbm = Double.NEGATIVE_INFINITY;
    for (Station cell : cells) {
      double dbm =
          setup(cell)
              .at(0)
              .beacon()
              .map(beacon -> beacon.physical().powerDbm() + terrains.broadcastGainDb(cell, place))
              .orElse(Double.NEGATIVE_INFINITY);
      if (dbm > bestDbm) {
        best = cell;
        bestDbm = dbm;
      }
    }
    double carrierHz = best.carrierHz();
    List<Link> links =
        Stream.concat(
                cells.stream().map(Station::id), scenario.emitters().stream().map(EmitterSetup::id))
            .flatMap(
                id -> scenario.placement(id).map(from -> link(id, from, place, carrierHz)).stream())
            .toList();
    TransmitterSetup serving = setup(best);
    DecodeSetup beacon =
        new DecodeSetup(
            serving,
            serving.beacon().orElseThrow(),
            List.of(serving),
            Acquisition.of(List.of(), 0, ReceiverFaults.NONE, carrierHz));
    // At two samples a chip, no level depends on where its path falls between chips.
    ReceiverSetup radio =
        new ReceiverSetup(
            "",
            2,
            OptionalDouble.of(noiseDbm),
            ReceiverFaults.NONE,
            links,
            0,
            Optional.empty(),
            Optional.empty());
    return new Best(
        best.id(),
        levels.of(
            new Receiver(radio, false, SampleFormat.CF32, 0, Optional.empty(), List.of()), beacon));
  }

  private Link link(String id, Placement from, Placement to, double carrierHz) {
    Terrain terrain = terrains.at(scenario.carrierHz(id));
    return new Link(
        id,
        0,
        List.of(new RadioPath(0, 0, RadioPath.STEADY)),
        0,
        0,
        new Course.Fixed(
            terrain.gainDb(from, to, 0),
            scenario.timingChips(id) + terrain.delayChips(from, to, 0),
            0),
        scenario.carrierHz(id) - carrierHz,
        Optional.empty(),
        new Aim(
            ports.getOrDefault(id, Ports.ONE),
            Optional.of(new Sightline(from.track(), to.track(), terrains.wrap())),
            Optional.empty(),
            Optional.empty(),
            false));
  }
}
