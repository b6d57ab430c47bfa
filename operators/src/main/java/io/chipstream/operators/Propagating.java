package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.Crew;
import io.chipstream.engine.shard.PropagationStage;
import io.chipstream.engine.shard.SteeredPlan;
import io.chipstream.kernels.Kernels;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.MetricGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operator of {@link PropagationStage}. */
@SuppressWarnings("NullAway.Init")
public final class Propagating extends Stage<TransmitEvent, ReceiveEvent> {
  private static final Logger LOG = LoggerFactory.getLogger(Propagating.class);

  /** Flink cancels a failed job's other tasks long before this. */
  private static final Duration CANCEL_WAIT = Duration.ofSeconds(30);

  private final RunPlan plan;
  private transient Map<Integer, PropagationStage> stages;

  public Propagating(RunPlan plan) {
    this.plan = plan;
  }

  @Override
  void open(MetricGroup metrics) {
    stages = new HashMap<>();
    if (Kernels.flagMissing()) {
      LOG.warn(
          "Running on the slower scalar kernels. For the vector ones, add {} to each TaskManager's"
              + " JVM options (env.java.opts.taskmanager)",
          Kernels.FLAG);
    } else {
      LOG.info("Running on the {} kernels", Kernels.name());
    }
  }

  @Override
  void process(TransmitEvent event) {
    long waited = event.seat().waitedNanos();
    try {
      propagate(event);
    } catch (Crew.Disbanded e) {
      // Flink reports the first failure that it hears of, which must be the one with the cause.
      awaitCancel();
      throw e;
    }
    idled(event.seat().waitedNanos() - waited);
  }

  private void propagate(TransmitEvent event) {
    Step step = event.step();
    PropagationStage stage =
        stages.computeIfAbsent(
            step.shard(),
            shard -> new PropagationStage(new SteeredPlan(plan.shardOf(step)), event.seat()));
    stage.begin(step);
    if (event instanceof TransmitEvent.Sending sending) {
      stage.accept(step, sending.transmitter(), sending.frame());
    } else if (event instanceof TransmitEvent.Deferred deferred) {
      deferred.sending().accept((id, frame) -> stage.accept(step, id, frame));
    } else {
      emit(new ReceiveEvent.StepStart(step));
      stage.receive(step, frame -> emit(new ReceiveEvent.Samples(frame)));
    }
  }

  private static void awaitCancel() {
    try {
      Thread.sleep(CANCEL_WAIT.toMillis());
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
    }
  }
}
