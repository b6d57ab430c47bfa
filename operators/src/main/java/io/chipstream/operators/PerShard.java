package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.SteeredPlan;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** An operator's engine stage for each shard that reaches it, made when its first step comes. */
final class PerShard<T> {
  private final RunPlan plan;
  private final Function<SteeredPlan, T> maker;
  private final Map<Integer, T> stages = new HashMap<>();

  PerShard(RunPlan plan, Function<SteeredPlan, T> maker) {
    this.plan = plan;
    this.maker = maker;
  }

  T of(Step step) {
    return stages.computeIfAbsent(
        step.shard(), shard -> maker.apply(new SteeredPlan(plan.shardOf(step))));
  }

  Collection<T> all() {
    return stages.values();
  }
}
