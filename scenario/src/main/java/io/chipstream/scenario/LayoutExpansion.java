package io.chipstream.scenario;

import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.geometry.Wrap;
import io.chipstream.scenario.spec.AntennaSpec;
import io.chipstream.scenario.spec.CellSpec;
import io.chipstream.scenario.spec.CellTemplate;
import io.chipstream.scenario.spec.ChannelSpec;
import io.chipstream.scenario.spec.Components;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.Location;
import io.chipstream.scenario.spec.PropagationSpec;
import io.chipstream.scenario.spec.ReceiverSpec;
import io.chipstream.scenario.spec.ReceiverTemplate;
import io.chipstream.scenario.spec.ScenarioSpec;
import io.chipstream.scenario.spec.Waypoint;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lists the cells, terminals and receivers that a layout made. */
final class LayoutExpansion {
  private LayoutExpansion() {}

  /** {@code scenario} was read with its layout. */
  static ScenarioSpec of(Scenario scenario, List<User> users) {
    ScenarioSpec spec = scenario.spec();
    LayoutSpec layout = spec.layout().orElseThrow();
    UserStations made = new UserStations(layout, users, scenario.air().frame());
    Function<String, Optional<Double>> carrierMhz =
        cell -> made.carrierMhz(scenario.carrierHz(cell));
    ScenarioBuilder plain = scenario.toBuilder().withoutLayout(made.blocked());
    List<TransmitterSetup> cells =
        scenario.transmitters().stream()
            .filter(TransmitterSetup::baseStation)
            .skip(spec.cells().size())
            .toList();
    for (TransmitterSetup cell : cells) {
      CellSpec own = cell(cell, layout, scenario.placement(cell.id()).orElseThrow());
      plain.cell(
          carrierMhz
              .apply(cell.id())
              .map(own::withCarrierMhz)
              .orElse(own)
              .withChannels(
                  Stream.concat(own.channels().stream(), made.channels(cell.id()).stream())
                      .toArray(ChannelSpec[]::new)));
    }
    ReceiverTemplate template = layout.receiver().orElseGet(ReceiverTemplate::defaults);
    int listed = spec.receivers().size();
    for (Receiver receiver :
        scenario.receivers().subList(listed, listed + layout.receivers().orElse(0))) {
      plain.receiver(
          Components.overlay(ReceiverSpec.of(receiver.id()), template)
              .withLocation(location(scenario.track(receiver).orElseThrow())));
    }
    made.terminals().forEach(plain::terminal);
    made.receivers(cells.stream().map(TransmitterSetup::id).toList(), carrierMhz)
        .forEach(plain::receiver);
    spec.propagation()
        .ifPresent(
            own -> plain.propagation(propagation(own, layout, scenario.wiring().links().wrap())));
    return plain.spec();
  }

  private static CellSpec cell(TransmitterSetup cell, LayoutSpec layout, Placement place) {
    CellSpec copy =
        Components.overlay(
            CellSpec.of(cell.id(), cell.cell().cellParameter()),
            layout.cell().orElseGet(CellTemplate::defaults));
    Antenna antenna = place.antenna();
    AntennaSpec own =
        copy.antenna().orElseGet(AntennaSpec::defaults).withGainDbi(antenna.gainDbi());
    return copy.array()
        .filter(array -> array.positionsWavelengths().isEmpty())
        .map(array -> copy.withArray(array.withAzimuthDeg(cell.array().azimuthDeg())))
        .orElse(copy)
        .withAntenna(
            antenna.isSector()
                ? own.withAzimuthDeg(antenna.azimuthDeg()).withBeamwidthDeg(antenna.beamwidthDeg())
                : own)
        .withLocation(location(place.track()));
  }

  private static PropagationSpec propagation(PropagationSpec own, LayoutSpec layout, Wrap wrap) {
    PropagationSpec plain = own.withWrapM(wrap.shifts().toArray(Position[]::new));
    if (layout.users().isEmpty()) {
      return plain;
    }
    return own.shadowingSeed()
        .or(layout.users().get()::dropSeed)
        .filter(seed -> own.shadowingDb().orElse(0.0) > 0)
        .map(plain::withShadowingSeed)
        .orElse(plain)
        .withCrossLinks(own.crossLinks().orElse(false));
  }

  private static Location location(Track track) {
    List<Position> points = track.waypoints();
    return track.moves()
        ? new Location.Circling(
            IntStream.range(0, points.size())
                .mapToObj(i -> new Waypoint(track.secondsTo(i), points.get(i)))
                .toList())
        : new Location.Standing(points.get(0));
  }
}
