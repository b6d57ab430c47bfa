package io.chipstream.engine.plan;

import static java.util.Objects.requireNonNull;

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
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Shares receivers among shards. No sample depends on how; only the speed does. */
final class Sharing {
  // Rough costs in nanoseconds for each chip. Only their ratios and their order of size matter.
  private static final double TRANSMITTER_NS = 4;
  private static final double CODED_CHANNEL_NS = 2;
  private static final double PATH_NS = 0.2;
  private static final double EMITTER_NS = 200;
  private static final double TAP_LINE_NS = 20;
  private static final double SAMPLE_NS = 8;
  private static final double SEARCH_NS = 400;
  private static final double DECODED_SLOT_NS = 40;

  /** Waking a thread for less of a frame's work than this would gain nothing. */
  private static final double LEAST_THREAD_NS = 300_000;

  private final List<Receiver> receivers = new ArrayList<>();
  private final Set<String> transmitters = new HashSet<>();
  private double nanosPerChip;
  private double searchNanosPerChip;
  private double decodingNanosPerChip;
  private int threads = 1;
  private int searchThreads;

  private Sharing() {}

  /**
   * Shares the receivers among {@code count} shards. The costliest goes first, each to the shard
   * that it leaves lightest, which favours one that already makes the transmitters it hears. Of the
   * {@code threads}, those that no shard keeps busy go to the costliest shards.
   */
  static List<ShardPlan> share(Scenario scenario, List<Receiver> all, int count, int threads) {
    Map<String, Double> costs = new HashMap<>();
    scenario.transmitters().forEach(transmitter -> costs.put(transmitter.id(), cost(transmitter)));
    scenario.emitters().forEach(emitter -> costs.put(emitter.id(), EMITTER_NS));
    List<Sharing> shares = Stream.generate(Sharing::new).limit(count).toList();
    List<Receiver> receivers = new ArrayList<>(all);
    receivers.sort(Comparator.comparingDouble(receiver -> -cost(receiver)));
    for (Receiver receiver : receivers) {
      Set<String> needed = neededBy(receiver);
      Sharing lightest =
          Collections.min(shares, Comparator.comparingDouble(s -> s.costWith(needed, costs)));
      lightest.nanosPerChip = lightest.costWith(needed, costs) + cost(receiver);
      lightest.searchNanosPerChip += searchCost(receiver);
      lightest.decodingNanosPerChip += decodingCost(receiver);
      lightest.receivers.add(receiver);
      lightest.transmitters.addAll(needed);
    }
    List<Sharing> busy = shares.stream().filter(share -> !share.receivers.isEmpty()).toList();
    double leastPerChip = LEAST_THREAD_NS / scenario.air().frame().chips();
    for (int spare = threads - busy.size(); spare > 0; spare--) {
      busy.stream()
          .filter(share -> share.canDivide(leastPerChip) || share.gainsBySearchThread())
          .max(Comparator.comparingDouble(share -> share.time(share.threads, share.searchThreads)))
          .ifPresent(share -> share.addThread(leastPerChip));
    }
    return shares.stream().map(share -> share.plan(scenario)).toList();
  }

  /** The cost that threads can divide: all but search and decoding. */
  private double divisible() {
    return nanosPerChip - searchNanosPerChip - decodingNanosPerChip;
  }

  private boolean canDivide(double leastPerChip) {
    return divisible() / (threads + 1) >= leastPerChip;
  }

  private boolean gainsBySearchThread() {
    return time(threads, searchThreads + 1) < time(threads, searchThreads);
  }

  private void addThread(double leastPerChip) {
    if (canDivide(leastPerChip)
        && time(threads + 1, searchThreads) <= time(threads, searchThreads + 1)) {
      threads++;
    } else {
      searchThreads++;
    }
  }

  /** The nanoseconds that a chip takes with so many threads of each kind. */
  private double time(int making, int searching) {
    double own = divisible() / making + decodingNanosPerChip;
    return searching == 0
        ? own + searchNanosPerChip
        : Math.max(own, searchNanosPerChip / searching);
  }

  private ShardPlan plan(Scenario scenario) {
    return new ShardPlan(
        scenario.air(),
        scenario.tables(),
        scenario.seed(),
        scenario.carrierHz(),
        scenario.transmitters().stream().filter(t -> transmitters.contains(t.id())).toList(),
        scenario.emitters().stream().filter(e -> transmitters.contains(e.id())).toList(),
        receivers,
        nanosPerChip * scenario.air().frame().chips() / 1e9,
        threads,
        searchThreads,
        Optional.of(scenario));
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

  static double cost(TransmitterSetup transmitter) {
    long coded =
        transmitter.channels().stream().filter(c -> c.payload() instanceof CodedPayload).count();
    return TRANSMITTER_NS + CODED_CHANNEL_NS * coded;
  }

  private static double cost(Receiver receiver) {
    ReceiverSetup radio = receiver.radio();
    int paths =
        radio.links().stream()
            .mapToInt(link -> link.paths().size() * link.aim().sender().mostAtOnce())
            .sum();
    long traced = radio.links().stream().filter(link -> link.trace().isPresent()).count();
    return radio.antennas().size()
            * radio.samplesPerChip()
            * (SAMPLE_NS + PATH_NS * paths + TAP_LINE_NS * traced)
        + searchCost(receiver)
        + decodingCost(receiver);
  }

  private static double decodingCost(Receiver receiver) {
    int slots =
        receiver.decode().stream().mapToInt(d -> d.channel().physical().slots().size()).sum();
    return receiver.radio().antennas().size() * DECODED_SLOT_NS * slots;
  }

  private static double searchCost(Receiver receiver) {
    double searched =
        receiver.search().map(s -> (double) s.windowFrames() / s.periodFrames()).orElse(0.0);
    return receiver.radio().antennas().size() * SEARCH_NS * searched;
  }
}
