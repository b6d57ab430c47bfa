package io.chipstream.engine.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which shards need the input of each transmitter and emitter. */
final class Audience {
  private static final BitSet NONE = new BitSet();

  private final Map<String, BitSet> byId = new HashMap<>();
  private final int shards;
  private final long busyShards;

  Audience(List<ShardPlan> plans) {
    shards = plans.size();
    busyShards = plans.stream().filter(plan -> !plan.receivers().isEmpty()).count();
    for (int shard = 0; shard < shards; shard++) {
      int number = shard;
      plans.get(shard).transmitters().forEach(transmitter -> add(transmitter.id(), number));
      plans.get(shard).emitters().forEach(emitter -> add(emitter.id(), number));
    }
  }

  private void add(String id, int shard) {
    byId.computeIfAbsent(id, unused -> new BitSet()).set(shard);
  }

  private BitSet of(String id) {
    return byId.getOrDefault(id, NONE);
  }

  /** Whether a shard with receivers needs, on average, at least half of what any needs. */
  boolean needsMost() {
    return 2 * byId.values().stream().mapToLong(BitSet::cardinality).sum()
        >= busyShards * byId.size();
  }

  Step part(Step whole, int shard) {
    return whole.part(
        shard,
        whole.blocks().stream().filter(block -> of(block.transmitter()).get(shard)).toList(),
        whole.streams().stream().filter(piece -> of(piece.emitter()).get(shard)).toList());
  }

  /** Every shard's {@link #part}, at a cost that grows only with what the parts hold. */
  List<Step> split(Step whole) {
    List<List<PlacedBlock>> blocks = deal(whole.blocks(), PlacedBlock::transmitter);
    List<List<StreamPiece>> streams = deal(whole.streams(), StreamPiece::emitter);
    return IntStream.range(0, shards)
        .mapToObj(shard -> whole.part(shard, blocks.get(shard), streams.get(shard)))
        .toList();
  }

  private <T> List<List<T>> deal(List<T> inputs, Function<T, String> sender) {
    List<List<T>> dealt = Stream.<List<T>>generate(ArrayList::new).limit(shards).toList();
    for (T input : inputs) {
      BitSet needing = of(sender.apply(input));
      for (int shard = needing.nextSetBit(0); shard >= 0; shard = needing.nextSetBit(shard + 1)) {
        dealt.get(shard).add(input);
      }
    }
    return dealt;
  }
}
