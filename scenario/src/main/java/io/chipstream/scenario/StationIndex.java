package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.input.Spelling;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds a network's stations and channels by their ids. */
final class StationIndex {
  /** By id, as written and in composed form. */
  private final Map<String, Sender> senders = new HashMap<>();

  private final Map<String, EmitterSetup> emitters = new HashMap<>();
  private final Map<String, Receiver> receivers = new HashMap<>();

  private record Sender(TransmitterSetup setup, Map<String, List<BlockPort>> ports) {
    boolean hasId(String id) {
      return Spelling.composed(id).equals(Spelling.composed(setup.id()));
    }
  }

  StationIndex(Network network) {
    network.receivers().forEach(receiver -> receivers.put(receiver.id(), receiver));
    network.emitters().forEach(emitter -> index(emitters, emitter.id(), emitter));
    for (TransmitterSetup setup : network.transmitters()) {
      index(senders, setup.id(), new Sender(setup, portsByName(setup)));
    }
  }

  Receiver receiver(String id) {
    return requireNonNull(receivers.get(id));
  }

  Optional<EmitterSetup> emitter(String id) {
    return lookUp(emitters, id);
  }

  Optional<TransmitterSetup> transmitter(String id) {
    return lookUp(senders, id).map(Sender::setup);
  }

  List<BlockPort> ports(String transmitterId, String channelName) {
    int slash = channelName.indexOf('/');
    return lookUp(senders, transmitterId)
        .filter(sender -> slash < 0 || sender.hasId(channelName.substring(0, slash)))
        .flatMap(sender -> lookUp(sender.ports(), channelName.substring(slash + 1)))
        .orElse(List.of());
  }

  private static Map<String, List<BlockPort>> portsByName(TransmitterSetup transmitter) {
    Map<String, List<BlockPort>> byName = new HashMap<>();
    List<BlockPort> all = new ArrayList<>();
    for (ChannelSetup channel : transmitter.channels()) {
      List<BlockPort> carried =
          channel.formats(transmitter.cell()).stream()
              .map(format -> new BlockPort(transmitter, channel, format))
              .toList();
      index(byName, channel.id(), carried);
      all.addAll(carried);
    }
    // Last, so that a transport channel keeps an id that some physical channel has too.
    all.forEach(port -> index(byName, port.format().id(), List.of(port)));
    return byName;
  }

  private static <T> void index(Map<String, T> map, String id, T value) {
    map.put(id, value);
    map.put(Spelling.composed(id), value);
  }

  private static <T> Optional<T> lookUp(Map<String, T> map, String id) {
    T exact = map.get(id);
    return Optional.ofNullable(exact != null ? exact : map.get(Spelling.composed(id)));
  }
}
