package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.phy.propagation.ChipStore;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The shards of one JVM. Where they hear the same transmitters, just one makes each, and all read
 * its chips from one {@link ChipStore}. They then go through every step together, each on its own
 * thread.
 */
public final class Crew {
  /** Shards that keep in step wait for the slowest, so it must save this share of their work. */
  private static final double LEAST_SAVING = 0.1;

  private record Heard(double seconds, List<Integer> shards) {}

  /** For each shard that keeps in step, the transmitters that it makes. */
  private final Map<Integer, Set<String>> made = new HashMap<>();

  private final List<ShardPlan> plans;
  private final Meeting meeting;

  /** A shard may make the next step's chips while another still receives. */
  private final ChipStore store = new ChipStore(1);

  /** The {@code members} are places in {@code plans}. */
  public Crew(List<ShardPlan> plans, Collection<Integer> members) {
    this.plans = plans;
    Map<String, Heard> heard = new LinkedHashMap<>();
    for (int shard : members) {
      ShardPlan plan = plans.get(shard);
      for (TransmitterSetup sender : plan.heard()) {
        heard
            .computeIfAbsent(
                sender.id(), id -> new Heard(plan.secondsOf(sender), new ArrayList<>()))
            .shards()
            .add(shard);
      }
    }
    double saved =
        heard.values().stream().mapToDouble(h -> h.seconds * (h.shards.size() - 1)).sum();
    double all = members.stream().mapToDouble(shard -> plans.get(shard).secondsPerFrame()).sum();
    if (saved >= LEAST_SAVING * all) {
      assign(heard);
    }
    meeting = new Meeting(made.size());
  }

  /** Only a shard that hears a transmitter gets its blocks, so one of those makes it. */
  private void assign(Map<String, Heard> heard) {
    heard.values().stream()
        .filter(each -> each.shards.size() > 1)
        .forEach(each -> each.shards.forEach(shard -> made.putIfAbsent(shard, new HashSet<>())));
    double[] loads = new double[plans.size()];
    List<Map.Entry<String, Heard>> fewestFirst = new ArrayList<>(heard.entrySet());
    fewestFirst.sort(Comparator.comparingInt(entry -> entry.getValue().shards.size()));
    for (Map.Entry<String, Heard> entry : fewestFirst) {
      int maker =
          Collections.min(
              entry.getValue().shards, Comparator.comparingDouble(shard -> loads[shard]));
      loads[maker] += entry.getValue().seconds / plans.get(maker).threads();
      Set<String> own = made.get(maker);
      if (own != null) {
        own.add(entry.getKey());
      }
    }
  }

  /** Call it once for each member. */
  public Seat seat(int shard) {
    Set<String> own = made.get(shard);
    ShardPlan plan = plans.get(shard);
    return own == null ? Seat.alone(plan) : new Seat(plan, own::contains, store, meeting);
  }

  /** Says that a member takes no more steps. Whoever would wait for it gets {@link Disbanded}. */
  public void leave(int shard) {
    if (made.containsKey(shard)) {
      meeting.cancel();
    }
  }

  /** Another member has stopped. Why is for that one to say. */
  public static final class Disbanded extends IllegalStateException {
    Disbanded() {
      super("another receiver group of this process has stopped");
    }
  }
}
