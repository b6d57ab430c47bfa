package io.chipstream.scenario;

import io.chipstream.phy.Dial;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.antenna.Bearing;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.propagation.Aim;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Neighbours;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterChanges;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.events.Dials;
import io.chipstream.scenario.events.Knob;
import io.chipstream.scenario.events.Knob.Kind;
import io.chipstream.scenario.geometry.Moves;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Sightline;
import io.chipstream.scenario.geometry.Terrain;
import io.chipstream.scenario.geometry.Track;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A scenario's parts with dials wired in. They follow those dials by themselves, and are asked for
 * again only when a new knob has been touched. A part that none concerns stays equal to what it
 * was.
 */
public final class SteeredNetwork {
  /** Events make a link at most this much later than its own delay. */
  public static final int MOST_LATER_FRAMES = 2;

  private static final Dial UNTOUCHED = new Dial(0);

  private final Scenario scenario;
  private final Wiring wiring;
  private final Dials dials;
  private final List<CellSetup> cells;
  private final SteeredBeams beams;
  private final IdentityHashMap<Track, Track> tracks = new IdentityHashMap<>();
  private final Map<String, TransmitterSetup> transmitters = new HashMap<>();
  private final Map<String, Ports> ports = new HashMap<>();
  private int transmittersOfKnobs;

  public SteeredNetwork(Scenario scenario, Dials dials) {
    this.scenario = scenario;
    this.wiring = scenario.wiring();
    this.dials = dials;
    cells = scenario.transmitters().stream().map(TransmitterSetup::cell).toList();
    beams = new SteeredBeams(scenario, dials, this::toward);
  }

  Track track(Kind kind, String id, Track own) {
    Knob east = Knob.of(kind, id);
    return dials.find(east).isEmpty()
        ? own
        : tracks.computeIfAbsent(
            own,
            unused ->
                own.leftBy(
                    new Moves(
                        dial(east), dial(east.part(1)), dial(east.part(2)), dial(east.part(3)))));
  }

  Placement placement(String id, Placement own) {
    return own.on(track(Kind.SENDER_PLACE, id, own.track()));
  }

  private Dial dial(Knob knob) {
    return dials.find(knob).orElse(UNTOUCHED);
  }

  public EmitterSetup emitter(EmitterSetup own) {
    return new EmitterSetup(
        own.id(), own.startFrame(), own.signal(), dials.find(Knob.of(Kind.ON, own.id())));
  }

  public TransmitterSetup transmitter(TransmitterSetup own) {
    if (transmittersOfKnobs != dials.size()) {
      transmittersOfKnobs = dials.size();
      transmitters.clear();
      ports.clear();
    }
    return transmitters.computeIfAbsent(
        own.id(),
        id ->
            own.with(
                own.channels().stream().map(channel -> beams.steered(own, channel)).toList(),
                changes(own)));
  }

  private TransmitterChanges changes(TransmitterSetup own) {
    Map<String, Dial> powers = new HashMap<>();
    Map<String, Dial> enabled = new HashMap<>();
    for (ChannelSetup channel : own.channels()) {
      String powerOf = channel.kind() == ChannelKind.PICH ? ChannelSetup.BEACON_ID : channel.id();
      dials
          .find(Knob.of(Kind.POWER, own.id(), powerOf))
          .ifPresent(dial -> powers.put(channel.id(), dial));
      dials
          .find(Knob.of(Kind.ENABLED, own.id(), channel.id()))
          .ifPresent(dial -> enabled.put(channel.id(), dial));
    }
    return new TransmitterChanges(
        dials.find(Knob.of(Kind.ON, own.id())),
        powers,
        enabled,
        dials
            .find(Knob.of(Kind.CELL, own.id()))
            .map(place -> new TransmitterChanges.Handovers(place, cells)));
  }

  public Receiver receiver(Receiver own) {
    ReceiverSetup radio = own.radio();
    List<Link> links = radio.links().stream().map(link -> link(link, own.id())).toList();
    ReceiverSetup steered =
        new ReceiverSetup(
            own.id(),
            radio.samplesPerChip(),
            radio.noiseDbm(),
            radio.faults(),
            links,
            radio.tunedHz(),
            radio.array(),
            dials.find(Knob.of(Kind.NOISE, own.id())));
    Neighbours neighbours =
        own.decode().stream().allMatch(decode -> decode.neighbours().equals(Neighbours.NONE))
            ? Neighbours.NONE
            : NeighbourList.of(steered, id -> scenario.transmitter(id).map(this::transmitter));
    return new Receiver(
        steered,
        own.samples(),
        own.format(),
        own.fullScaleDbm(),
        own.search(),
        own.decode().stream().map(decode -> decode(decode, own, neighbours)).toList());
  }

  private DecodeSetup decode(DecodeSetup own, Receiver receiver, Neighbours neighbours) {
    TransmitterSetup sender = transmitter(own.transmitter());
    List<Link> pair = wiring.links().between(sender.id(), receiver.id());
    List<Link> steered = pair.stream().map(link -> link(link, receiver.id())).toList();
    Acquisition acquisition =
        steered.equals(pair)
            ? own.acquisition()
            : Acquisition.of(
                steered.stream().map(Outline::of).toList(),
                own.acquisition().cellChips(),
                receiver.radio().faults(),
                scenario.carrierHz(receiver));
    // It is told of all that may come to share its cell, and takes those that do in each frame.
    Map<String, TransmitterSetup> sameCell = new LinkedHashMap<>();
    own.sameCell().forEach(member -> sameCell.put(member.id(), transmitter(member)));
    for (TransmitterSetup other : scenario.transmitters()) {
      if (isHandedOver(sender) || isHandedOver(other)) {
        sameCell.putIfAbsent(other.id(), transmitter(other));
      }
    }
    ChannelSetup channel =
        sender.channels().stream()
            .filter(each -> each.id().equals(own.channel().id()))
            .findAny()
            .orElseThrow();
    return new DecodeSetup(
        sender, channel, List.copyOf(sameCell.values()), acquisition, neighbours);
  }

  private boolean isHandedOver(TransmitterSetup transmitter) {
    return dials.touches(transmitter.id())
        && dials.find(Knob.of(Kind.CELL, transmitter.id())).isPresent();
  }

  private Link link(Link own, String receiver) {
    String from = own.transmitter();
    Aim aim = own.aim();
    boolean beamed = aim.sender().array().size() > 1;
    if (!beamed && !dials.touches(from) && !dials.touches(receiver)) {
      return own;
    }
    return own.withCourse(course(own, receiver))
        .withAim(
            new Aim(
                beamed ? ports(from) : aim.sender(),
                aim.departure().map(bearing -> moved(bearing, from, receiver, true)),
                aim.arrival().map(bearing -> moved(bearing, from, receiver, false)),
                aim.fadingId(),
                aim.uplink()));
  }

  private Ports ports(String id) {
    TransmitterSetup steered = transmitter(scenario.transmitter(id).orElseThrow());
    return ports.computeIfAbsent(id, unused -> steered.ports());
  }

  private Bearing toward(String cell, String receiver) {
    return moved(wiring.toward(cell, receiver).orElseThrow(), cell, receiver, true);
  }

  private Bearing moved(Bearing own, String sender, String receiver, boolean leaving) {
    if (!(own instanceof Sightline line)) {
      return own;
    }
    Track from = track(Kind.SENDER_PLACE, sender, leaving ? line.from() : line.to());
    Track to = track(Kind.RECEIVER_PLACE, receiver, leaving ? line.to() : line.from());
    return leaving ? new Sightline(from, to, line.wrap()) : new Sightline(to, from, line.wrap());
  }

  /** What the places of its ends make of a link. */
  Course movedCourse(Link own, String receiver) {
    String id = own.transmitter();
    Optional<Terrain> terrain = wiring.links().terrain(id, receiver);
    if (terrain.isEmpty()
        || (dials.find(Knob.of(Kind.SENDER_PLACE, id)).isEmpty()
            && dials.find(Knob.of(Kind.RECEIVER_PLACE, receiver)).isEmpty())) {
      return own.course();
    }
    Placement end = wiring.listeners().get(receiver).placement().orElseThrow();
    return terrain
        .get()
        .course(
            placement(id, scenario.placement(id).orElseThrow()),
            end.on(track(Kind.RECEIVER_PLACE, receiver, end.track())),
            scenario.timingChips(id),
            own.course() instanceof Course.Fixed fixed ? fixed.dopplerHz() : 0);
  }

  private Course course(Link own, String receiver) {
    String from = own.transmitter();
    Course moved = movedCourse(own, receiver);
    List<Dial> pair =
        Stream.of(
                Knob.of(Kind.GAIN, from, receiver),
                Knob.of(Kind.DELAY, from, receiver),
                Knob.of(Kind.OFFSET, from, receiver),
                Knob.of(Kind.DOPPLER, from, receiver).part(own.place()))
            .map(this::dial)
            .toList();
    Knob timing = Knob.of(Kind.TIMING, from);
    List<Dial> timings =
        Stream.of(timing, timing.part(1)).flatMap(knob -> dials.find(knob).stream()).toList();
    boolean mayBeLater =
        !moved.equals(own.course()) || pair.get(1).isEverSet() || !timings.isEmpty();
    if (!mayBeLater && pair.stream().noneMatch(Dial::isEverSet)) {
      return moved;
    }
    int chips = scenario.air().frame().chips();
    return new SteeredCourse(
        moved,
        pair.get(0),
        pair.get(1),
        pair.get(2),
        pair.get(3),
        timings,
        -chips / 2.0,
        own.course().maxDelayChips() + (mayBeLater ? MOST_LATER_FRAMES * chips : 0));
  }

  /**
   * Where a receiver must search during some frames of true time, for cells whose frequency events
   * have changed.
   */
  public Tuning tuning(Receiver steered, long firstFrame, long lastFrame) {
    Tuning own = steered.search().orElseThrow().tuning();
    if (steered.radio().links().stream().noneMatch(link -> link.course().retunes())) {
      return own;
    }
    List<Link> retuned =
        scenario.tunedLinks(steered).stream()
            .filter(
                link ->
                    link.course().retunes()
                        && scenario.transmitter(link.transmitter()).orElseThrow().sendsSync())
            .flatMap(
                link ->
                    LongStream.rangeClosed(firstFrame, lastFrame)
                        .mapToObj(frame -> Outline.at(link, frame)))
            .toList();
    return own.alsoCovering(retuned, steered.radio().faults(), scenario.carrierHz(steered));
  }
}
