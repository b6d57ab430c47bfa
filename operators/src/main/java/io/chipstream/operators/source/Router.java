package io.chipstream.operators.source;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.operators.serialization.StreamTypes;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Sends steps on to the shards, and rejections, answers and counts to side outputs. */
public final class Router extends ProcessFunction<SourceOutput, Step> {
  public static final OutputTag<RejectedBlock> REJECTED =
      new OutputTag<>("rejected", StreamTypes.chained(RejectedBlock.class));
  public static final OutputTag<EventResult> ANSWERS =
      new OutputTag<>("answers", StreamTypes.chained(EventResult.class));
  public static final OutputTag<RunNews> PROGRESS = new OutputTag<>("progress", StreamTypes.news());

  private final RunPlan plan;
  private final boolean whole;

  public Router(RunPlan plan) {
    this.plan = plan;
    this.whole = plan.sendsWholeSteps();
  }

  /** Connects the router's output to the subtasks. Flink serializes a broadcast just once. */
  public DataStream<Step> distribute(DataStream<Step> steps) {
    return whole
        ? steps.broadcast()
        : steps.partitionCustom((shard, subtasks) -> shard % subtasks, Step::shard);
  }

  @Override
  public void processElement(SourceOutput output, Context context, Collector<Step> out) {
    if (output instanceof SourceOutput.Work work) {
      (whole ? List.of(work.step()) : plan.split(work.step())).forEach(out::collect);
    } else if (output instanceof SourceOutput.Rejected rejected) {
      context.output(REJECTED, rejected.block());
    } else if (output instanceof SourceOutput.Answered answered) {
      context.output(ANSWERS, answered.result());
    } else if (output instanceof SourceOutput.Progress progress) {
      context.output(PROGRESS, progress.news());
    }
  }
}
