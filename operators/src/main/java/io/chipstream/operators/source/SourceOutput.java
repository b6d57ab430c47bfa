package io.chipstream.operators.source;

import io.chipstream.engine.plan.Step;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;

/** What leaves the frame source. {@link Router} takes the kinds apart. */
public sealed interface SourceOutput {
  /** A frame for every shard. */
  record Work(Step step) implements SourceOutput {}

  /** A block for the rejected topic. */
  record Rejected(RejectedBlock block) implements SourceOutput {}

  /** For the events topic. */
  record Answered(EventResult result) implements SourceOutput {}

  /** The source's counts so far. */
  record Progress(RunNews news) implements SourceOutput {}
}
