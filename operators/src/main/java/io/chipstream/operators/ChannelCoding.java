package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.CodingStage;
import io.chipstream.engine.shard.Seat;
import io.chipstream.engine.shard.SteeredPlan;
import io.chipstream.engine.shard.Totals;
import io.chipstream.phy.transmit.TransmitterFrame;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.jspecify.annotations.Nullable;

/** The operator of {@link CodingStage}. */
@SuppressWarnings("NullAway.Init")
public final class ChannelCoding extends Stage<Step, TransmitEvent> {
  private record Seated(CodingStage stage, Seat seat) {}

  private final RunPlan plan;
  private transient Map<Integer, Seated> stages;
  private transient TaskInfo task;
  private transient @Nullable Gathering gathering;
  private transient Counter bursts;

  public ChannelCoding(RunPlan plan) {
    this.plan = plan;
  }

  /** Flink calls this at once, but {@code open} only after the sinks have reached Kafka. */
  @Override
  public void setRuntimeContext(RuntimeContext context) {
    super.setRuntimeContext(context);
    task = context.getTaskInfo();
    stages = new HashMap<>();
    // A subtask with several shards would wait for itself.
    if (task.getNumberOfParallelSubtasks() >= plan.shardCount()
        && task.getIndexOfThisSubtask() < plan.shardCount()) {
      gathering =
          Gathering.join(
              context.getJobInfo().getJobId(),
              task.getAttemptNumber(),
              task.getIndexOfThisSubtask());
    }
  }

  @Override
  void open(MetricGroup metrics) {
    bursts = metrics.counter("bursts");
  }

  @Override
  void process(Step step) {
    if (step.shard() != Step.EVERY_SHARD) {
      code(step);
      return;
    }
    for (int shard = task.getIndexOfThisSubtask();
        shard < plan.shardCount();
        shard += task.getNumberOfParallelSubtasks()) {
      code(plan.part(step, shard));
    }
  }

  private void code(Step step) {
    if (stages.isEmpty()) {
      report(Totals.starting());
    }
    Seated shard = stages.computeIfAbsent(step.shard(), unused -> seated(step));
    Seat seat = shard.seat();
    if (seat.hasOneThread()) {
      shard
          .stage()
          .code(
              step,
              (id, frame) -> {
                bursts.inc(frame.bursts());
                emit(new TransmitEvent.Sending(step, seat, id, frame));
              });
    } else {
      emit(new TransmitEvent.Deferred(step, seat, next -> send(shard.stage(), step, next)));
    }
    emit(new TransmitEvent.StepEnd(step, seat));
  }

  private void send(CodingStage stage, Step step, BiConsumer<String, TransmitterFrame> next) {
    LongAdder sent = new LongAdder();
    stage.send(step, next.andThen((id, frame) -> sent.add(frame.bursts())));
    bursts.inc(sent.sum());
  }

  private Seated seated(Step step) {
    ShardPlan own = plan.shardOf(step);
    Seat seat =
        gathering == null ? Seat.alone(own) : gathering.seat(plan.shardsOf(step), step.shard());
    return new Seated(new CodingStage(new SteeredPlan(own), seat), seat);
  }

  @Override
  public void close() {
    if (gathering != null) {
      gathering.leave(task.getIndexOfThisSubtask());
    }
    stages.values().forEach(shard -> shard.seat().close());
  }
}
