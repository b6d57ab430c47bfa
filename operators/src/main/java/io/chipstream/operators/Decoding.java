package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.DecodingStage;
import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.records.ResultRecords;
import io.chipstream.records.StreamPlace;
import io.chipstream.schemas.avro.DecodedBlock;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The operator of {@link DecodingStage}. */
@SuppressWarnings("NullAway.Init")
public final class Decoding extends ReceivingStage<DecodedBlock> {
  private final RunPlan plan;
  private transient PerShard<DecodingStage> stages;
  private transient Counter blockErrors;

  public Decoding(RunPlan plan) {
    this.plan = plan;
  }

  @Override
  void open(MetricGroup metrics) {
    stages = new PerShard<>(plan, DecodingStage::new);
    blockErrors = metrics.counter("blockErrors");
  }

  @Override
  void begin(Step step) {
    stages.of(step).sent(step);
  }

  @Override
  void receive(ReceivedFrame frame) {
    DecodingStage.Marked marked = stages.of(frame.step()).accept(frame);
    for (Decoded block : marked.blocks()) {
      write(
          ResultRecords.decoded(frame.step().runId(), frame.receiver().id(), block),
          StreamPlace::of);
    }
    if (!marked.scores().isEmpty() || !marked.busyTtis().isEmpty()) {
      marked.scores().forEach(score -> blockErrors.inc(score.blockErrors()));
      count(frame, marked.totals());
    }
  }
}
