package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.antenna.Bearing;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.propagation.Aim;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.Snapshots;
import io.chipstream.phy.propagation.Trace;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Sightline;
import io.chipstream.scenario.geometry.Track;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Gives the channels their beams, and the links between arrays their directions. */
final class Aerials {
  private final Ids<Station> stations;
  private final Ids<Listener> listeners;
  private final LinkTable links;
  private final Map<String, LinkStart> starts = new HashMap<>();
  private final Map<String, Ports> ports = new HashMap<>();
  private final Set<String> terminals = new HashSet<>();
  private final Set<Track> sighted = new HashSet<>();

  private Aerials(
      Ids<Station> stations, Ids<LinkStart> starts, Ids<Listener> listeners, LinkTable links) {
    this.stations = stations;
    this.listeners = listeners;
    this.links = links;
    starts.values().forEach(start -> this.starts.put(start.id(), start));
  }

  /** Changes the stations and the links, and returns the tracks that gave a bearing. */
  static Set<Track> aim(
      Ids<Station> stations, Ids<LinkStart> starts, Ids<Listener> listeners, LinkTable links) {
    Aerials aerials = new Aerials(stations, starts, listeners, links);
    stations.values().forEach(aerials::addBeams);
    for (Listener listener : listeners.values()) {
      links.replaceAll(listener.id(), link -> aerials.aimed(link, listener));
    }
    return aerials.sighted;
  }

  private void addBeams(Station station) {
    Station beamed =
        BeamReader.read(station, beam -> sighted(toward(station, beam, listeners, links)));
    stations.replace(station.id(), beamed);
    if (beamed.array().isPresent()) {
      ports.put(station.id(), beamed.setup().ports());
    }
    if (!station.isCell()) {
      terminals.add(station.id());
    }
  }

  private Bearing sighted(Bearing bearing) {
    if (bearing instanceof Sightline line) {
      sighted.addAll(List.of(line.from(), line.to()));
    }
    return bearing;
  }

  /** The strongest link's own bearing, else that of the places, else that of its strongest path. */
  static Optional<Bearing> bearing(Station cell, Listener listener, LinkTable links) {
    List<Link> pair =
        links.between(cell.id(), listener.id()).stream()
            .sorted(Comparator.comparingDouble(link -> -PairGain.db(link, 0)))
            .toList();
    return first(pair, link -> link.aim().departure())
        .or(() -> sightline(cell.placement().map(Placement::track), listener.track(), links))
        .or(() -> first(pair, Aerials::ofStrongestPath));
  }

  /** That of the receiver which a beam names. */
  static Bearing toward(Station cell, Section beam, Ids<Listener> listeners, LinkTable links) {
    Listener listener = listeners.resolve(beam, BeamReader.TOWARD);
    Optional<Bearing> bearing = bearing(cell, listener, links);
    if (bearing.isEmpty() && !links.isComplete()) {
      throw new Unusable();
    }
    return bearing.orElseThrow(
        () ->
            beam.unusable(
                BeamReader.TOWARD,
                "'%s' has no direction from the cell; give their link a departure_deg, or both a position_m"
                    .formatted(listener.id())));
  }

  private static Optional<Bearing> first(
      List<Link> pair, Function<Link, Optional<Bearing>> bearing) {
    return pair.stream().flatMap(link -> bearing.apply(link).stream()).findFirst();
  }

  private static Optional<Bearing> ofStrongestPath(Link link) {
    double own =
        Collections.max(link.paths(), Comparator.comparingDouble(RadioPath::powerDb))
            .departure()
            .bearingDeg();
    return Double.isNaN(own)
        ? link.trace()
            .filter(trace -> trace.snapshots().allHave(Snapshots::departuresDeg))
            .map(Traced::new)
        : Optional.of(new Bearing.Fixed(own));
  }

  private record Traced(Trace trace) implements Bearing {
    @Override
    public double at(double seconds) {
      return Outline.strongest(trace, seconds).departureDeg();
    }
  }

  private Link aimed(Link link, Listener listener) {
    Aim own = link.aim();
    Ports sender = ports.get(link.transmitter());
    boolean receives = listener.hasArray();
    if (sender == null && !receives && own.fadingId().isEmpty()) {
      return link;
    }
    Optional<Track> from =
        requireNonNull(starts.get(link.transmitter())).placement().map(Placement::track);
    return link.withAim(
        new Aim(
            sender == null ? Ports.ONE : sender,
            sender == null
                ? own.departure()
                : own.departure()
                    .or(() -> sightline(from, listener.track(), links).map(this::sighted)),
            receives
                ? own.arrival()
                    .or(() -> sightline(listener.track(), from, links).map(this::sighted))
                : own.arrival(),
            own.fadingId(),
            terminals.contains(link.transmitter())));
  }

  private static Optional<Bearing> sightline(
      Optional<Track> from, Optional<Track> to, LinkTable links) {
    if (from.isEmpty() || to.isEmpty()) {
      return Optional.empty();
    }

    return Optional.of(new Sightline(from.get(), to.get(), links.wrap()));
  }
}
