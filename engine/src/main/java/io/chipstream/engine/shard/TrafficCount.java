package io.chipstream.engine.shard;

import io.chipstream.engine.plan.PlacedBlock;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Counts the TTIs that had blocks, by which a run's interference is judged. Several shards may hear
 * a transmitter, so each is counted for just one receiver: the first that decodes and hears it.
 */
final class TrafficCount {
  private final Map<String, String> counters = new HashMap<>();
  private final Map<String, Map<String, Long>> uncounted = new HashMap<>();

  TrafficCount(ShardPlan plan) {
    for (Receiver receiver : plan.scenario().map(Scenario::receivers).orElse(plan.receivers())) {
      if (!receiver.decode().isEmpty()) {
        receiver
            .radio()
            .links()
            .forEach(link -> counters.putIfAbsent(link.transmitter(), receiver.id()));
      }
    }
    counters
        .values()
        .retainAll(plan.receivers().stream().map(Receiver::id).collect(Collectors.toSet()));
  }

  void sent(Step step) {
    Set<String> seen = new HashSet<>();
    for (PlacedBlock block : counters.isEmpty() ? List.<PlacedBlock>of() : step.blocks()) {
      String receiver = counters.get(block.transmitter());
      String name = block.transmitter() + "/" + block.channel();
      if (receiver != null && seen.add(name)) {
        uncounted.computeIfAbsent(receiver, first -> new HashMap<>()).merge(name, 1L, Long::sum);
      }
    }
  }

  /** Those since the last call for this receiver, by {@code TRANSMITTER/CHANNEL}. */
  Map<String, Long> take(String receiver) {
    return Objects.requireNonNullElse(uncounted.remove(receiver), Map.of());
  }
}
