package io.chipstream.scenario;

import io.chipstream.input.Numbers;
import io.chipstream.input.Spelling;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.Antenna;
import io.chipstream.scenario.geometry.PathLoss;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Names the places, tracks, antennas and layout keys that do not shape any link. */
final class IdlePlaces {
  /** No network fits in a square of this many metres, and most do in one of this many degrees. */
  private static final double DEGREES_SPAN = 2;

  private static final String NO_PROPAGATION = "without propagation; add propagation: {}";

  /** A transmitter or receiver that has a place, and its section unless a layout made it. */
  private record End(String id, Track track, Optional<Section> section) {}

  private final Section root;
  private final Set<Track> sighted;
  private final List<End> senders = new ArrayList<>();
  private final List<End> receivers = new ArrayList<>();
  private final Set<List<String>> listedPairs = new HashSet<>();

  private IdlePlaces(Section root, NetworkReader.Result read) {
    this.root = root;
    this.sighted = read.sighted();
    for (Station station : read.stations()) {
      station
          .placement()
          .ifPresent(p -> senders.add(new End(station.id(), p.track(), station.section())));
    }
    for (Emitter emitter : read.emitters()) {
      emitter
          .placement()
          .ifPresent(
              p ->
                  senders.add(
                      new End(emitter.setup().id(), p.track(), Optional.of(emitter.section()))));
    }
    for (Listener listener : read.listeners()) {
      read.links().to(listener.id()).stream()
          .filter(link -> link.trace().isPresent())
          .forEach(link -> listedPairs.add(pair(link.transmitter(), listener.id())));
      Optional<Section> own = Optional.of(listener.section()).filter(s -> listener.isListed());
      listener.track().ifPresent(track -> receivers.add(new End(listener.id(), track, own)));
    }
    for (Section link : root.get(LinkReader.KEY)) {
      listedPairs.add(pair(link.get(LinkReader.FROM), link.get(LinkReader.TO)));
    }
  }

  private static List<String> pair(String from, String to) {
    return List.of(Spelling.composed(from), Spelling.composed(to));
  }

  static void check(Section root, NetworkReader.Result read, Band band) {
    IdlePlaces places = new IdlePlaces(root, read);
    root.find(LayoutReader.KEY).ifPresent(places::checkLayout);
    places.ends().forEach(end -> end.section().ifPresent(IdlePlaces::checkAntenna));
    places.ends().forEach(IdlePlaces::checkTrack);
    root.find(PropagationReader.KEY)
        .ifPresentOrElse(
            propagation -> places.checkPropagation(propagation, band),
            () -> places.ends().forEach(end -> places.warn(end, NO_PROPAGATION)));
  }

  private List<End> ends() {
    return Stream.concat(senders.stream(), receivers.stream()).toList();
  }

  private void checkLayout(Section layout) {
    checkAntenna(layout.get(LayoutReader.CELL));
    if (LayoutReader.receiverCount(layout) == 0) {
      layout.warnIdle("without layout.receivers above 0", LayoutReader.SPEED);
      if (!layout.has(UsersReader.KEY)) {
        layout.warnIdle("without layout.receivers above 0", LayoutReader.RECEIVER);
        if (layout.get(LayoutReader.SITES) == 1) {
          layout.warnIdle("without a second site or layout.receivers", LayoutReader.DISTANCE);
        }
      }
    }
    if (!UsersReader.hasUplink(layout)) {
      layout.warnIdle(
          "without layout.users whose direction is up or both", LayoutReader.BASE_STATION);
    }
    if (!root.has(PropagationReader.KEY)) {
      layout.warnIdle(NO_PROPAGATION, LayoutReader.DISTANCE, LayoutReader.SPEED, LayoutReader.WRAP);
      layout
          .get(LayoutReader.CELL)
          .warnIdle(NO_PROPAGATION, PlaceReader.ANTENNA, PlaceReader.HEIGHT);
    }
  }

  private static void checkAntenna(Section cell) {
    Section antenna = cell.get(PlaceReader.ANTENNA);
    if (antenna.find(PlaceReader.BEAMWIDTH).equals(Optional.of(Antenna.ALL_ROUND_DEG))) {
      antenna.warnIdle(
          "on an antenna that is the same all round; lower beamwidth_deg", PlaceReader.AZIMUTH);
    }
  }

  private static void checkTrack(End end) {
    if (!end.track().moves()) {
      end.section()
          .ifPresent(
              section ->
                  section.warnIdle(
                      "beyond that of position_m: it never moves; give waypoints at two places",
                      PlaceReader.TRACK));
    }
  }

  private void checkPropagation(Section propagation, Band band) {
    if (!propagation.changes(PropagationReader.SHADOWING)) {
      propagation.warnIdle(
          "without shadowing_db above 0",
          PropagationReader.SHADOWING_DISTANCE,
          PropagationReader.SHADOWING_SEED);
    }
    if (senders.isEmpty() || receivers.isEmpty()) {
      return;
    }
    String allListed = "while links lists every pair that it is in; take one out";
    for (End sender : senders) {
      if (receivers.stream().allMatch(receiver -> isListed(sender, receiver))) {
        warn(sender, allListed);
      }
    }
    List<End> reached = new ArrayList<>();
    for (End receiver : receivers) {
      if (senders.stream().allMatch(sender -> isListed(sender, receiver))) {
        warn(receiver, allListed);
      } else {
        reached.add(receiver);
      }
    }
    if (reached.isEmpty()) {
      root.warn(
          PropagationReader.KEY, "makes no link: links lists every placed pair; take one out");
    } else if (!warnOfDegrees()) {
      PathLoss loss = propagation.get(PropagationReader.PATH_LOSS);
      reached.forEach(receiver -> checkClamp(receiver, loss, band));
    }
  }

  private boolean isListed(End sender, End receiver) {
    return listedPairs.contains(pair(sender.id(), receiver.id()));
  }

  /**
   * Longitude and latitude in metres' place put a whole city on a table top, away from the origin.
   */
  private boolean warnOfDegrees() {
    List<Position> points = ends().stream().flatMap(e -> e.track().waypoints().stream()).toList();
    DoubleSummaryStatistics x = points.stream().mapToDouble(Position::x).summaryStatistics();
    DoubleSummaryStatistics y = points.stream().mapToDouble(Position::y).summaryStatistics();
    double span = Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
    double reach = Math.max(Math.abs(x.getMax()), Math.abs(y.getMax()));
    if (span == 0 || span > DEGREES_SPAN || reach <= DEGREES_SPAN || reach > 180) {
      return false;
    }
    String cause =
        "all places lie within %s m of each other, so they look like degrees; give metres east and north"
            .formatted(Numbers.show(new BigDecimal(span).round(new MathContext(2)).doubleValue()));
    for (End end : ends()) {
      end.section()
          .ifPresent(section -> section.warnEach("degrees", PlaceReader.keyOf(section), cause));
    }
    return true;
  }

  /** A receiver on a mast is meant to be there, so that pair does not count. */
  private void checkClamp(End receiver, PathLoss loss, Band band) {
    double leastDb = loss.lossDb(0, band.carrierHz());
    double farthestM =
        senders.stream()
            .filter(sender -> !isListed(sender, receiver))
            .mapToDouble(sender -> sender.track().farthestFromM(receiver.track()))
            .max()
            .orElseThrow();
    if (farthestM == 0 || loss.lossDb(farthestM, band.carrierHz()) > leastDb) {
      return;
    }
    String cause =
        "the transmitters are so near that every link is at the least path loss, %s dB; distances are in metres"
            .formatted(Numbers.show(leastDb));
    Section section = receiver.section().orElseGet(() -> root.get(LayoutReader.KEY));
    Key<?> key =
        receiver.section().isPresent() ? PlaceReader.keyOf(section) : LayoutReader.DISTANCE;
    section.warnEach(
        "clamped",
        key,
        cause + (loss == PathLoss.MACRO ? ", and path_loss: free-space holds nearer" : ""));
  }

  private void warn(End end, String when) {
    Key<?>[] keys =
        sighted.contains(end.track())
            ? new Key<?>[] {PlaceReader.ANTENNA, PlaceReader.HEIGHT, PlaceReader.SPEED}
            : new Key<?>[] {
              PlaceReader.POSITION,
              PlaceReader.TRACK,
              PlaceReader.CIRCUIT,
              PlaceReader.ANTENNA,
              PlaceReader.HEIGHT,
              PlaceReader.SPEED
            };
    end.section().ifPresent(section -> section.warnIdle(when, keys));
  }
}
