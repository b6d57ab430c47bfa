package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Link;
import io.chipstream.scenario.EventKeys.Target;
import io.chipstream.scenario.document.Findings;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Origin;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.spec.EventSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Checks one event. No rule depends on the events before it, so its fate is known when it comes.
 */
final class EventRules {
  private final Wiring wiring;
  private final Section event;

  private EventRules(Wiring wiring, Section event) {
    this.wiring = wiring;
    this.event = event;
  }

  /** It may note a fault and still return. */
  static Event read(Wiring wiring, Section event) {
    Target target = EventKeys.target(event);
    List<String> ids = new EventRules(wiring, event).check(target);
    event.requireSound(EventKeys.FRAME);
    return new Event(SpecReader.part(EventSpec.class, event), target, ids.get(0), ids.get(1));
  }

  /** Reads one that stands alone, and throws all its faults on one line. */
  static Event read(Wiring wiring, Function<Findings, Node> source, long frame) {
    Findings findings = Findings.onOneLine(BadInputException::new);
    Node node = source.apply(findings).at(Origin.BUILT);
    if (node instanceof Node.Mapping keys
        && keys.value(EventKeys.FRAME.name()).filter(given -> !given.isBlank()).isEmpty()) {
      node = keys.with(EventKeys.FRAME.name(), SpecWriter.node(frame));
    }
    Section section = EventKeys.SHAPE.read(node, findings);
    findings.refuseIfFaulty();
    Optional<Event> event = Unusable.attempt(() -> read(wiring, section));
    findings.refuseIfFaulty();
    return event.orElseThrow();
  }

  private List<String> check(Target target) {
    return switch (target) {
      case OF_CELL -> List.of(station(EventKeys.CELL).id(), "");
      case OF_TERMINAL -> List.of(placed(target, terminal()), "");
      case OF_EMITTER -> List.of(placed(target, emitter()), "");
      case OF_RECEIVER ->
          List.of(placed(target, wiring.listeners().resolve(event, EventKeys.RECEIVER).id()), "");
      case OF_CHANNEL -> channel();
      case OF_LINK -> link();
    };
  }

  /** The cell or the terminal that the key of that name names. */
  private Station station(Key<String> key) {
    Station station = wiring.stations().resolve(event, key);
    if (station.isCell() != key.equals(EventKeys.CELL)) {
      throw event.unusable(
          key,
          "'%s' is a %s; allowed: the id of a %s"
              .formatted(station.id(), station.isCell() ? "cell" : "terminal", key));
    }
    return station;
  }

  private String emitter() {
    String id = wiring.starts().resolve(event, EventKeys.EMITTER).id();
    if (wiring.stations().contains(id)) {
      throw event.unusable(
          EventKeys.EMITTER, "'" + id + "' is no emitter; name it by cell or terminal");
    }
    return id;
  }

  private String terminal() {
    Station terminal = station(EventKeys.TERMINAL);
    if (gives(EventKeys.ADVANCE)) {
      TerminalReader.checkAdvance(event, EventKeys.ADVANCE, wiring.band());
    }
    if (event.has(EventKeys.CELL)) {
      checkHandover(terminal, station(EventKeys.CELL));
    }
    return terminal.id();
  }

  private void checkHandover(Station terminal, Station cell) {
    if (cell.carrierHz() != terminal.carrierHz()) {
      throw event.unusable(
          EventKeys.CELL,
          "'%s' is on another carrier, and a terminal keeps its own".formatted(cell.id()));
    }
    if (cell.timingChips()
        > wiring.stations().get(terminal.cellId()).timingChips() + wiring.band().frame().chips()) {
      throw event.unusable(
          EventKeys.CELL,
          "the offset_chips of '%s' passes the limit of one frame more than that of '%s'"
              .formatted(cell.id(), terminal.cellId()));
    }
    for (ListedChannel channel : terminal.channels()) {
      for (Burst burst : channel.physical().bursts(cell.cell())) {
        int count = cell.cell().midambleShifts(burst.slot(), burst.type()).count();
        if (burst.midamble() > count) {
          throw event.unusable(
              EventKeys.CELL,
              "%s has midamble %s, and '%s' only K = %s"
                  .formatted(channel.name(), burst.midamble(), cell.id(), count));
        }
      }
    }
  }

  private String placed(Target target, String id) {
    if (!gives(PlaceReader.POSITION)) {
      return id;
    }
    Track track =
        wiring
            .track(target, id)
            .orElseThrow(
                () ->
                    event.unusable(
                        PlaceReader.POSITION,
                        "'" + id + "' has no place to move from; give it a position_m"));
    if (track.at(0).distanceTo(event.get(PlaceReader.POSITION)) > Limits.MOVE_KM * 1e3) {
      event.fault(
          PlaceReader.POSITION,
          "passes the limit of %d km from where '%s' starts".formatted(Limits.MOVE_KM, id));
    }
    if (target == Target.OF_RECEIVER
        ? wiring.links().droppedAnyTo(id)
        : wiring.links().droppedAnyFrom(id)) {
      event.fault(
          PlaceReader.POSITION,
          "min_gain_db has left out links that '%s' would need elsewhere; run without min_gain_db, or give the scenario an event that moves it"
              .formatted(id));
    }
    return id;
  }

  private List<String> channel() {
    ChannelName name =
        ChannelName.resolve(
            event.get(EventKeys.CHANNEL), wiring.stations(), event, EventKeys.CHANNEL);
    Station station = name.station();
    ListedChannel channel = wiring.channel(station.id(), name.channel().id());
    if (channel.setup().kind() == ChannelKind.PICH) {
      event.forbid("each code of a PICH has the beacon's power", EventKeys.POWER);
    }
    if (gives(BeamReader.BEAM)) {
      BeamReader.checkChange(
          station,
          channel,
          event,
          beam -> Aerials.toward(station, beam, wiring.listeners(), wiring.links()));
    }
    return List.of(station.id(), channel.setup().id());
  }

  private List<String> link() {
    Optional<Listener> listener =
        Unusable.attempt(() -> wiring.listeners().resolve(event, EventKeys.TO));
    LinkStart from = wiring.starts().resolve(event, EventKeys.FROM);
    String to = listener.orElseThrow(Unusable::new).id();
    List<Link> pair = wiring.links().between(from.id(), to);
    if (pair.isEmpty()) {
      if (wiring.links().isComplete()) {
        boolean dropped =
            wiring.links().droppedAnyFrom(from.id()) && wiring.links().droppedAnyTo(to);
        event.fault(
            "there is no link from '%s' to '%s'%s"
                .formatted(from.id(), to, dropped ? "; min_gain_db has left it out" : ""));
      }
      throw new Unusable();
    }
    Course course = pair.get(0).course();
    long mostChips =
        (long) (course.maxDelayChips() - from.timingChips()) + wiring.band().frame().chips();
    if (gives(EventKeys.DELAY) && event.get(EventKeys.DELAY) > mostChips) {
      event.fault(
          EventKeys.DELAY,
          "passes the limit of one frame more than the link's own; allowed: 0 to " + mostChips);
    }
    if (pair.stream().noneMatch(Link::fades)) {
      event.forbid(
          "the link does not fade; give it a profile", FadingReader.DOPPLER, FadingReader.SPEED);
    } else if (course.moves()) {
      event.forbid(
          "an end of the link moves, and it fades at that speed",
          FadingReader.DOPPLER,
          FadingReader.SPEED);
    } else {
      FadingReader.dopplerHz(event, 0, from.in(wiring.band()));
    }
    return List.of(from.id(), to);
  }

  private boolean gives(Key<?> key) {
    return event.has(key) && !event.isFaulty(key);
  }
}
