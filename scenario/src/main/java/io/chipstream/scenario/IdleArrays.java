package io.chipstream.scenario;

import io.chipstream.phy.antenna.Bearing;
import io.chipstream.phy.antenna.Incidence;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.propagation.Aim;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.Snapshots;
import io.chipstream.phy.propagation.Trace;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the arrays and directions that have no effect, and the links that lack a direction. */
final class IdleArrays {
  /** What differs between the two ends of a link. */
  private record End(
      String noun,
      Key<Double> bearing,
      Key<Double> spread,
      Function<Aim, Optional<Bearing>> ofLink,
      Function<RadioPath, Incidence> ofPath,
      Function<Snapshots, float[]> ofRows,
      ToIntFunction<Trace> tracedElements) {}

  private static final End SENDER =
      new End(
          "transmitter",
          FadingReader.DEPARTURE,
          FadingReader.DEPARTURE_SPREAD,
          Aim::departure,
          RadioPath::departure,
          Snapshots::departuresDeg,
          Trace::fromElements);
  private static final End RECEIVER =
      new End(
          "receiver",
          FadingReader.ARRIVAL,
          FadingReader.ARRIVAL_SPREAD,
          Aim::arrival,
          RadioPath::arrival,
          Snapshots::arrivalsDeg,
          Trace::toElements);

  private record Listed(Link link, Section section) {}

  private IdleArrays() {}

  static void check(Section root, NetworkReader.Result read) {
    Set<String> senders = new HashSet<>();
    Set<String> listening =
        read.listeners().stream()
            .flatMap(l -> l.base().stream())
            .map(Station::id)
            .collect(Collectors.toSet());
    for (Station cell : read.stations()) {
      cell.array()
          .ifPresent(
              array -> {
                senders.add(cell.id());
                if (!listening.contains(cell.id())
                    && cell.setup().ports().isPlain()
                    && array.array().orElseThrow().size() > 1) {
                  array
                      .cell()
                      .warnIdle(
                          "while all leaves from element 0; give a channel a beam or diversity",
                          ArrayReader.KEY);
                }
              });
    }
    Map<String, List<Listed>> byFadingId = new LinkedHashMap<>();
    for (Receiver receiver : read.network().receivers()) {
      for (Link link : receiver.radio().links()) {
        Optional<Section> section = read.links().section(receiver.id(), link);
        section.ifPresent(
            listed -> {
              checkKeys(listed, SENDER, senders.contains(link.transmitter()));
              checkKeys(listed, RECEIVER, receiver.radio().array().isPresent());
              link.aim()
                  .fadingId()
                  .ifPresent(
                      id ->
                          byFadingId
                              .computeIfAbsent(id, unused -> new ArrayList<>())
                              .add(new Listed(link, listed)));
            });
        if (section.isPresent() || link.trace().isPresent()) {
          Ports ports = link.aim().sender();
          Key<?> key =
              section.isEmpty()
                  ? TraceReader.OF_NETWORK
                  : link.trace().isPresent() ? TraceReader.OF_LINK : LinkReader.TO;
          checkDirection(
              link, SENDER, ports.array().size(), !ports.isPlain(), section.orElse(root), key);
          checkDirection(
              link, RECEIVER, receiver.radio().antennas().size(), true, section.orElse(root), key);
        }
      }
    }
    root.find(PropagationReader.KEY)
        .ifPresent(
            propagation -> {
              checkKeys(propagation, SENDER, !senders.isEmpty());
              checkKeys(
                  propagation,
                  RECEIVER,
                  read.network().receivers().stream().anyMatch(r -> r.radio().array().isPresent()));
            });
    byFadingId.values().forEach(IdleArrays::checkShared);
  }

  private static void checkKeys(Section link, End end, boolean hasArray) {
    List<Section> paths = link.find(FadingReader.PATHS).orElse(List.of());
    if (!hasArray) {
      Stream.concat(Stream.of(link), paths.stream())
          .forEach(
              section ->
                  section.warnIdle("without an array at the " + end.noun, end.bearing, end.spread));
    }
  }

  private static void checkDirection(
      Link link, End end, int elements, boolean used, Section section, Key<?> key) {
    int traced = link.trace().map(end.tracedElements::applyAsInt).orElse(1);
    if (traced > elements) {
      section.warnEach(
          "traced elements",
          key,
          "rows of %s elements of the %s are passed over, which has %s"
              .formatted(traced - elements, end.noun, elements));
    } else if (traced > 1 && traced < elements && used) {
      section.warnEach(
          "traced elements",
          key,
          "the trace has %s of the %s's %s elements; the others carry nothing"
              .formatted(traced, end.noun, elements));
    } else if (traced < elements && used && !hasDirection(link, end)) {
      section.warnEach(
          "no direction",
          key,
          "the link has no direction at the %s, so it lies straight ahead of the array; give it %s, or both ends a position_m"
              .formatted(end.noun, end.bearing));
    }
  }

  private static boolean hasDirection(Link link, End end) {
    return end.ofLink.apply(link.aim()).isPresent()
        || link.paths().stream()
            .noneMatch(path -> Double.isNaN(end.ofPath.apply(path).bearingDeg()))
        || link.trace().filter(trace -> trace.snapshots().allHave(end.ofRows)).isPresent();
  }

  private static void checkShared(List<Listed> links) {
    Link first = links.get(0).link;
    for (Listed listed : links) {
      if (!listed.link.fades()) {
        listed.section.warnIdle(
            "on a link that does not fade; give it a profile", LinkReader.FADING_ID);
      } else if (links.size() == 1) {
        listed.section.warn(
            LinkReader.FADING_ID, "no other link has this id, so it shares its fading with none");
      } else if (listed.link.paths().size() != first.paths().size()
          || listed.link.course().at(1).dopplerCycles() != first.course().at(1).dopplerCycles()) {
        listed.section.warn(
            LinkReader.FADING_ID,
            "the link at %s has other paths or another Doppler, so the two do not fade alike"
                .formatted(links.get(0).section.place().reference()));
      }
    }
  }
}
