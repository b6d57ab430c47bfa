package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.propagation.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs the shards of a plan side by side: the first on the caller's thread, the others on theirs.
 */
public final class ShardPool implements AutoCloseable {
  private final Crew crew;
  private final List<Seat> seats;
  private final List<Shard> shards;
  private final Workers workers;
  private volatile boolean failed;

  public ShardPool(List<ShardPlan> plans) {
    List<Integer> all = IntStream.range(0, plans.size()).boxed().toList();
    crew = new Crew(plans, all);
    seats = all.stream().map(crew::seat).toList();
    shards = all.stream().map(shard -> new Shard(plans.get(shard), seats.get(shard))).toList();
    workers = new Workers(plans.size());
  }

  /** Takes one step for each shard, and returns what they made, each receiver's frames in order. */
  public List<ReceiverOutput> run(List<Step> steps) {
    List<List<ReceiverOutput>> outputs =
        Stream.<List<ReceiverOutput>>generate(ArrayList::new).limit(steps.size()).toList();
    if (failed) {
      throw new IllegalStateException("an earlier frame failed");
    }
    workers.run(shard -> run(shard, steps.get(shard), outputs.get(shard)));
    return outputs.stream().flatMap(List::stream).toList();
  }

  private void run(int member, Step step, List<ReceiverOutput> outputs) {
    try {
      shards.get(step.shard()).run(step, output -> outputs.add(output.kept()));
    } catch (RuntimeException | Error e) {
      // Only the shard that failed has the cause, and it throws that.
      if (!(e instanceof Crew.Disbanded)) {
        failed = true;
        crew.leave(member);
        throw e;
      }
    }
  }

  @Override
  public void close() {
    workers.close();
    shards.forEach(Shard::close);
    seats.forEach(Seat::close);
  }
}
