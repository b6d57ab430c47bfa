package io.chipstream.operators.source;

import io.chipstream.operators.Step;
import io.chipstream.operators.serialization.StreamTypes;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Sends steps on to the receiver groups, and rejections and counts to side outputs. */
public final class Router extends ProcessFunction<SourceOutput, Step> {
  public static final OutputTag<RejectedBlock> REJECTED =
      new OutputTag<>("rejected", StreamTypes.chained(RejectedBlock.class));
  public static final OutputTag<RunEvent> PROGRESS =
      new OutputTag<>("progress", StreamTypes.runEvents());

  @Override
  public void processElement(SourceOutput output, Context context, Collector<Step> out) {
    if (output instanceof SourceOutput.Frame frame) {
      out.collect(frame.step());
    } else if (output instanceof SourceOutput.Rejection rejection) {
      context.output(REJECTED, rejection.block());
    } else if (output instanceof SourceOutput.Progress progress) {
      context.output(PROGRESS, progress.event());
    }
  }
}
