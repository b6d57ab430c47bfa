package io.chipstream.phy.propagation;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.dsp.ShiftedPulse;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the receivers of one {@link ReceiverBank} hear: chips of the recent past, and emitters. */
final class Senders {
  private record Band(ReceiverFilter filter, double shiftHz) {}

  private record Heard(String transmitter, int port, Band band) {}

  private final Map<String, EmitterSetup> emitters = new HashMap<>();
  private final Map<String, PortHistories> histories = new LinkedHashMap<>();
  private final Map<String, StreamHistory> streams = new HashMap<>();
  private final Map<String, SampleSupply> recordings = new HashMap<>();
  private final Map<Band, ShiftedPulse> pulses = new HashMap<>();
  private final Map<Heard, Tiles> tiles = new HashMap<>();
  private final FrameStructure structure;
  private final RandomKey seed;
  private final Phasors phasors;
  private final ChipStore store;

  Senders(
      FrameStructure structure,
      RandomKey seed,
      List<EmitterSetup> emitters,
      List<ReceiverSetup> receivers,
      Phasors phasors,
      ChipStore store) {
    this.store = store;
    this.seed = seed;
    this.phasors = phasors;
    this.structure = structure;
    prepare(emitters, receivers);
  }

  /** Makes room for what the links now need, and keeps what has been sent. */
  void prepare(List<EmitterSetup> setups, List<ReceiverSetup> receivers) {
    setups.forEach(emitter -> emitters.put(emitter.id(), emitter));
    Map<String, Ports> ports = new HashMap<>();
    receivers.forEach(
        r -> r.links().forEach(link -> ports.put(link.transmitter(), link.aim().sender())));
    historyLengths(structure, receivers)
        .forEach(
            (id, length) -> {
              if (isEmitter(id)) {
                streams
                    .computeIfAbsent(id, unused -> new StreamHistory())
                    .keep(length / structure.chips() + 2);
              } else {
                prepare(id, requireNonNull(ports.get(id)), length);
              }
            });
  }

  private void prepare(String id, Ports ports, int length) {
    PortHistories earlier = histories.get(id);
    PortHistories view = store.view(id, ports, length, earlier, structure);
    if (earlier != null && !earlier.hasChipsOf(view)) {
      tiles.keySet().removeIf(heard -> heard.transmitter.equals(id));
    }
    histories.put(id, view);
  }

  /** A receiver is up to two frames behind the latest chip, or three if its clock drifts. */
  private static Map<String, Integer> historyLengths(
      FrameStructure structure, List<ReceiverSetup> receivers) {
    Map<String, Integer> lengths = new LinkedHashMap<>();
    for (ReceiverSetup receiver : receivers) {
      int behind = structure.chips() * (receiver.faults().clockPpm() == 0 ? 2 : 3);
      for (Link link : receiver.links()) {
        int delay = (int) Math.ceil(Math.max(0, link.maxDelayChips()));
        int reach =
            ReceiverSetup.REACH_CHIPS
                + (link.trace().isPresent() || link.course().everNeedsLine() ? Tiles.CHIPS : 0)
                + (link.aim().sender().isPlain() ? 0 : ChipHistory.RUN);
        lengths.merge(link.transmitter(), behind + delay + reach, Math::max);
      }
    }
    return lengths;
  }

  boolean isEmitter(String id) {
    return emitters.containsKey(id);
  }

  /** Those of the cells and terminals. */
  Map<String, PortHistories> histories() {
    return histories;
  }

  /** That of each of a transmitter's or an emitter's ports. */
  List<Beam> beams(String id) {
    return isEmitter(id) ? Ports.ONE.beams() : requireNonNull(histories.get(id)).beams();
  }

  void acceptStream(String emitter, long first, ComplexBuffer samples) {
    StreamHistory history = streams.get(emitter);
    if (history != null) {
      history.accept(first, samples);
    }
  }

  ShiftedPulse pulse(ReceiverFilter filter, double shiftHz) {
    return pulses.computeIfAbsent(new Band(filter, shiftHz), b -> ShiftedPulse.of(filter, shiftHz));
  }

  /** Receivers of one rate and carrier share them. */
  Tiles tiles(String transmitter, int port, ReceiverFilter filter, double shiftHz) {
    return tiles.computeIfAbsent(
        new Heard(transmitter, port, new Band(filter, shiftHz)),
        heard -> newTiles(transmitter, port, filter, shiftHz));
  }

  private Tiles newTiles(String id, int port, ReceiverFilter filter, double shiftHz) {
    EmitterSetup emitter = emitters.get(id);
    if (emitter == null) {
      return new ChipTiles(
          requireNonNull(histories.get(id)).histories().get(port),
          filter,
          shiftHz,
          pulse(filter, shiftHz));
    }
    Tiles own =
        emitter.signal() instanceof EmitterSetup.Tone
            ? new ToneTiles(emitter, filter, shiftHz)
            : new EmitterTiles(emitter, supply(emitter), filter, shiftHz);
    return own.gatedBy(frame -> requireNonNull(emitters.get(id)).isOn(frame));
  }

  private SampleSupply supply(EmitterSetup emitter) {
    if (emitter.signal() instanceof EmitterSetup.Recorded file) {
      return recordings.computeIfAbsent(emitter.id(), id -> file.samples().get());
    }
    return emitter.isStream()
        ? requireNonNull(streams.get(emitter.id()))
        : new NoiseSupply(
            seed.with("emitter").with(emitter.id()), emitter.signal().powerDbm(), phasors);
  }
}
