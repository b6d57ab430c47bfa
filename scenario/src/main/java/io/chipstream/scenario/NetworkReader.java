package io.chipstream.scenario;

import io.chipstream.phy.RandomKey;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.geometry.Wrap;
import io.chipstream.scenario.spec.BlockedUser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the cells, terminals and receivers, and joins them by links. */
final class NetworkReader {
  private static final Key<List<Section>> CELLS =
      Key.of("cells", CellReader.SHAPE.type().list(0, Limits.CELLS), List.of(), "Base stations.");
  static final Key<List<Section>> TERMINALS =
      Key.of(
          "terminals",
          TerminalReader.SHAPE.type().list(0, Limits.TERMINALS),
          List.of(),
          "Transmitters in the uplink.");
  private static final Key<List<Section>> RECEIVERS =
      Key.of(
          "receivers",
          ReceiverReader.SHAPE.type().list(0, Limits.RECEIVERS),
          List.of(),
          "The places where the signal is sampled.");

  static final Shape SHAPE =
      Shape.of(
          CELLS,
          TERMINALS,
          EmitterReader.KEY,
          RECEIVERS,
          LinkReader.KEY,
          TraceReader.OF_NETWORK,
          PlaceReader.ORIGIN,
          PropagationReader.KEY,
          LayoutReader.KEY,
          UsersReader.BLOCKED,
          Events.KEY);

  /**
   * A network, and its ends as they were listed, for what must name their keys.
   *
   * @param sighted the tracks that give an array a bearing
   */
  record Result(
      Network network,
      List<Station> stations,
      List<Emitter> emitters,
      List<Listener> listeners,
      LinkTable links,
      Set<Track> sighted,
      Wiring wiring,
      Schedule schedule,
      Optional<UserStations> users) {}

  private final Section root;
  private final Optional<Band> band;
  private final long seed;
  private Optional<Terrains> terrains = Optional.empty();
  private Optional<UserStations> users = Optional.empty();
  private final Defaults defaults;
  private final ScenarioFiles files;
  private final List<Emitter> emitters = new ArrayList<>();
  private final Ids<Station> stations = new Ids<>("cell or terminal");
  private final Ids<Listener> listeners = new Ids<>("receiver");

  private NetworkReader(
      Section root, Optional<Band> band, long seed, Defaults defaults, ScenarioFiles files) {
    this.files = files;
    this.defaults = defaults;
    this.root = root;
    this.band = band;
    this.seed = seed;
  }

  /** With no {@code band}, ids and references are still checked. */
  static Result read(
      Section root, Optional<Band> band, long seed, Defaults defaults, ScenarioFiles files) {
    NetworkReader reader = new NetworkReader(root, band, seed, defaults, files);
    reader.checkSize();
    PlaceFiles.expand(
        root,
        Stream.of(CELLS, TERMINALS, EmitterReader.KEY, RECEIVERS)
            .flatMap(key -> root.get(key).stream())
            .toList(),
        files);
    reader.readEnds();
    reader.shareSlots();
    return reader.join();
  }

  private Band band() {
    return band.orElseThrow(Unusable::new);
  }

  private void readEnds() {
    for (Section cell : stations.entries(root, CELLS)) {
      stations.add(cell, id -> CellReader.read(id, cell, band()));
    }
    Optional<LayoutReader> layout =
        root.has(LayoutReader.KEY)
            ? ofLayout(() -> readLayout(root.get(LayoutReader.KEY)))
            : Optional.empty();
    terrains =
        band.flatMap(
            known ->
                Terrains.of(root, known, seed, layout.map(LayoutReader::wrap).orElse(Wrap.NONE)));
    for (Section receiver : listeners.entries(root, RECEIVERS)) {
      listeners.add(receiver, id -> ReceiverReader.listener(id, receiver, true, stations));
    }
    layout.ifPresent(
        grid ->
            ofLayout(
                () -> grid.addReceivers(band(), RandomKey.ofSeed(seed).with("layout"), listeners)));
    for (Section terminal : stations.entries(root, TERMINALS)) {
      stations.add(terminal, id -> TerminalReader.read(id, terminal, stations, this::band));
    }
    if (root.find(LayoutReader.KEY).filter(keys -> keys.has(UsersReader.KEY)).isPresent()) {
      users =
          layout.flatMap(
              grid -> ofLayout(() -> grid.addUsers(band(), seed, terrains, stations, listeners)));
    }
  }

  /** What a faulty layout did not make may still be named. */
  private <T> Optional<T> ofLayout(Supplier<T> part) {
    Optional<T> made = Unusable.attempt(part);
    if (made.isEmpty()) {
      stations.markIncomplete();
      listeners.markIncomplete();
    }
    return made;
  }

  private LayoutReader readLayout(Section keys) {
    LayoutReader layout = new LayoutReader(keys);
    layout.addCells(band(), stations, defaults);
    return layout;
  }

  /** Comes first, so that no time goes into a network that is too large. */
  private void checkSize() {
    Optional<Section> layout = root.find(LayoutReader.KEY);
    checkLimit(
        root.get(CELLS).size() + layout.map(LayoutReader::cellCount).orElse(0),
        Limits.CELLS,
        "cells");
    checkLimit(
        root.get(RECEIVERS).size()
            + layout
                .map(
                    keys ->
                        LayoutReader.receiverCount(keys)
                            + UsersReader.count(keys)
                            + (UsersReader.hasUplink(keys) ? LayoutReader.cellCount(keys) : 0))
                .orElse(0),
        Limits.RECEIVERS,
        "receivers");
    long listedChannels =
        Stream.concat(root.get(CELLS).stream(), root.get(TERMINALS).stream())
            .mapToLong(sender -> sender.get(ChannelReader.KEY).size())
            .sum();
    checkLimit(
        listedChannels + layout.map(LayoutReader::channelCount).orElse(0L),
        Limits.CHANNELS,
        "channels");
  }

  private void checkLimit(long count, int limit, String things) {
    if (count > limit) {
      Key<?> key = root.has(LayoutReader.KEY) ? LayoutReader.KEY : CELLS;
      throw root.unusable(key, count + " " + things + " in all pass the limit of " + limit);
    }
  }

  private void shareSlots() {
    Map<String, List<Station>> byCell = new LinkedHashMap<>();
    for (Station station : stations.values()) {
      byCell.computeIfAbsent(station.cellId(), id -> new ArrayList<>()).add(station);
    }
    for (List<Station> members : byCell.values()) {
      List<Station> terminals = members.stream().filter(station -> !station.isCell()).toList();
      if (SlotRules.check(members) && !terminals.isEmpty()) {
        defaults
            .withMidambles(terminals)
            .forEach(terminal -> stations.replace(terminal.id(), terminal));
      }
    }
  }

  /** Reads the emitters, which share the ids of the cells and terminals. */
  private Ids<LinkStart> linkStarts() {
    String noun = root.has(EmitterReader.KEY) ? "cell, terminal or emitter" : "cell or terminal";
    Ids<LinkStart> starts = stations.map(noun, LinkStart::of);
    for (Section section : starts.entries(root, EmitterReader.KEY)) {
      starts.add(
          section,
          id -> {
            Emitter emitter = EmitterReader.read(id, section, band(), files);
            emitters.add(emitter);
            return LinkStart.of(emitter);
          });
    }
    if (emitters.stream().filter(emitter -> emitter.setup().isStream()).count() > Limits.STREAMS) {
      root.fault(EmitterReader.KEY, "passes the limit of " + Limits.STREAMS + " streams");
    }
    return starts;
  }

  private Result join() {
    LinkTable links = new LinkTable(terrains.map(Terrains::wrap).orElse(Wrap.NONE));
    Ids<LinkStart> starts = linkStarts();
    Events events = new Events(root, files);
    Optional<TraceReader> traces = band.map(known -> new TraceReader(files, known));
    LinkReader.read(
        root, starts, listeners, this::band, () -> traces.orElseThrow(Unusable::new), links);
    if (root.has(TraceReader.OF_NETWORK)
        && Unusable.attempt(
                () ->
                    traces
                        .orElseThrow(Unusable::new)
                        .addLinks(root.get(TraceReader.OF_NETWORK), starts, listeners, links))
            .isEmpty()) {
      links.markIncomplete();
    }
    Optional<List<DroppedLinks>> dropped =
        Unusable.attempt(() -> propagate(starts.values(), links, events.survey()));
    if (dropped.isEmpty()) {
      links.markIncomplete();
    }

    Set<Track> sighted = Aerials.aim(stations, starts, listeners, links);
    Wiring wiring =
        new Wiring(
            band,
            stations,
            starts,
            listeners,
            links,
            terrains,
            root.find(LayoutReader.KEY).map(layout -> layout.get(LayoutReader.RECEIVER)));
    Schedule schedule = events.schedule(wiring);
    warnOfMissingLinks(links);
    List<TransmitterSetup> transmitters = stations.values().stream().map(Station::setup).toList();
    ReceiverReader reader =
        new ReceiverReader(
            starts.values(), new DecodeReader(stations, transmitters, links), links, band);
    List<Receiver> receivers = listeners.values().stream().map(reader::read).toList();
    if (receivers.isEmpty()) {
      root.warn(RECEIVERS, "there is no receiver, so a run makes no samples");
    }
    Map<String, Placement> places = new HashMap<>();
    starts.values().forEach(s -> s.placement().ifPresent(place -> places.put(s.id(), place)));
    Map<String, Track> tracks = new HashMap<>();
    listeners.values().forEach(l -> l.track().ifPresent(track -> tracks.put(l.id(), track)));
    Network network =
        new Network(
            transmitters,
            emitters.stream().map(Emitter::setup).toList(),
            receivers,
            starts.values().stream().collect(Collectors.toMap(LinkStart::id, LinkStart::carrierHz)),
            starts.values().stream()
                .collect(Collectors.toMap(LinkStart::id, LinkStart::timingChips)),
            places,
            tracks,
            dropped.orElseThrow(Unusable::new),
            root.isInFaultyDocument()
                ? List.of()
                : root.get(UsersReader.BLOCKED).stream()
                    .map(user -> SpecReader.part(BlockedUser.class, user))
                    .toList(),
            band().frame());
    return new Result(
        network,
        stations.values(),
        emitters,
        listeners.values(),
        links,
        sighted,
        wiring,
        schedule,
        users);
  }

  /** One receiver may be meant to hear only noise, so that alone is no cause to warn. */
  private void warnOfMissingLinks(LinkTable links) {
    boolean propagates = root.has(PropagationReader.KEY);
    boolean noneAtAll = links.size() == 0 && !(stations.values().isEmpty() && emitters.isEmpty());
    for (Listener listener : listeners.values()) {
      boolean placed = listener.track().isPresent();
      if (!links.to(listener.id()).isEmpty() || (placed && propagates)) {
        continue;
      }
      if (placed && !listener.isListed()) {
        listener.section().warn(Ids.ID, "places alone make no link; add propagation: {}");
      } else if (propagates) {
        listener.section().warn(Ids.ID, "propagation gives it no link without position_m or track");
      } else if (noneAtAll && !placed) {
        listener.section().warn(Ids.ID, "it hears no transmitter; add links");
      }
    }
  }

  private List<DroppedLinks> propagate(
      List<LinkStart> starts, LinkTable links, EventSurvey events) {
    if (!root.has(PropagationReader.KEY)) {
      return List.of();
    }
    return new PropagationReader(root, band(), terrains.orElseThrow(Unusable::new), links, events)
        .link(starts, listeners.values());
  }
}
