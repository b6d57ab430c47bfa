package io.chipstream.operators;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The receivers of one subtask, and the transmitters that it makes for them. No sample depends on
 * how receivers are grouped; only the speed does.
 */
public final class ReceiverGroup {
  // Rough costs in nanoseconds for each chip. Only their ratios and their order of size matter.
  private static final double TRANSMITTER_NS = 4;
  private static final double CODED_CHANNEL_NS = 2;
  private static final double PATH_NS = 0.2;
  private static final double SAMPLE_NS = 8;
  private static final double SEARCH_NS = 400;
  private static final double DECODED_SLOT_NS = 40;

  private final List<Receiver> receivers = new ArrayList<>();
  private final Set<String> transmitters = new HashSet<>();
  private double nanosPerChip;

  private ReceiverGroup() {}

  /**
   * Shares the receivers among {@code count} groups. The costliest goes first, each to the group
   * that it leaves lightest, which favours one that already makes the transmitters it hears.
   */
  static List<ReceiverGroup> share(Scenario scenario, int count) {
    Map<String, Double> costs = new HashMap<>();
    scenario.transmitters().forEach(transmitter -> costs.put(transmitter.id(), cost(transmitter)));
    List<ReceiverGroup> groups = Stream.generate(ReceiverGroup::new).limit(count).toList();
    List<Receiver> receivers = new ArrayList<>(scenario.receivers());
    receivers.sort(Comparator.comparingDouble(receiver -> -cost(receiver)));
    for (Receiver receiver : receivers) {
      Set<String> needed = neededBy(receiver);
      ReceiverGroup lightest =
          Collections.min(groups, Comparator.comparingDouble(g -> g.costWith(needed, costs)));
      lightest.nanosPerChip = lightest.costWith(needed, costs) + cost(receiver);
      lightest.receivers.add(receiver);
      lightest.transmitters.addAll(needed);
    }
    return groups;
  }

  public List<Receiver> receivers() {
    return Collections.unmodifiableList(receivers);
  }

  /** The ids of the transmitters that its receivers hear or decode. */
  public Set<String> transmitters() {
    return Collections.unmodifiableSet(transmitters);
  }

  /** A rough guess at the processor time that one of its frames takes. */
  public double secondsPerFrame(FrameStructure frame) {
    return nanosPerChip * frame.chips() / 1e9;
  }

  private double costWith(Set<String> needed, Map<String, Double> costs) {
    double cost = nanosPerChip;
    for (String id : needed) {
      cost += transmitters.contains(id) ? 0 : requireNonNull(costs.get(id));
    }
    return cost;
  }

  private static Set<String> neededBy(Receiver receiver) {
    Set<String> ids = new LinkedHashSet<>();
    receiver.radio().links().forEach(link -> ids.add(link.transmitter()));
    receiver.decode().forEach(decode -> ids.add(decode.transmitter().id()));
    return ids;
  }

  private static double cost(TransmitterSetup transmitter) {
    long coded =
        transmitter.channels().stream().filter(c -> c.payload() instanceof CodedPayload).count();
    return TRANSMITTER_NS + CODED_CHANNEL_NS * coded;
  }

  private static double cost(Receiver receiver) {
    ReceiverSetup radio = receiver.radio();
    int paths = radio.links().stream().mapToInt(link -> link.paths().size()).sum();
    int slots =
        receiver.decode().stream().mapToInt(d -> d.channel().physical().slots().size()).sum();
    double searched =
        receiver.search().map(s -> (double) s.windowFrames() / s.periodFrames()).orElse(0.0);
    return radio.samplesPerChip() * (SAMPLE_NS + PATH_NS * paths)
        + SEARCH_NS * searched
        + DECODED_SLOT_NS * slots;
  }
}
