package io.chipstream.jobs.source;

import io.chipstream.engine.clock.Rejection;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.plan.Written;
import io.chipstream.operators.source.SourceOutput;
import io.chipstream.records.ResultRecords;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Sends steps, rejections and answers on, so that nothing is written which the topics hold already.
 */
final class Outlet {
  private final String runId;
  private final EarlierOutput earlier;
  private final Consumer<SourceOutput> out;

  /** What the shards have yet to be told. */
  private Written untold;

  /** The run's totals already hold what the shards count before step {@code countedBefore}. */
  Outlet(SourceState state, EarlierOutput earlier, long countedBefore, Consumer<SourceOutput> out) {
    this.runId = state.runId();
    this.earlier = earlier;
    this.untold = earlier.forShards(countedBefore, state.hashesChips());
    this.out = out;
  }

  void step(Step whole) {
    out.accept(new SourceOutput.Work(whole.after(untold)));
    untold = Written.NOTHING;
  }

  RejectedBlock reject(Rejection rejection) {
    RejectedBlock block = ResultRecords.rejected(runId, rejection);
    if (!earlier.has(block)) {
      out.accept(new SourceOutput.Rejected(block));
    }
    return block;
  }

  Optional<EventResult> earlierAnswer(long offset) {
    return earlier.answer(offset);
  }

  void answer(EventResult result) {
    out.accept(new SourceOutput.Answered(result));
  }
}
