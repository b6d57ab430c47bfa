package io.chipstream.operators.source;

import io.chipstream.operators.Step;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;

/** What leaves the frame source. {@link Router} takes the three kinds apart. */
public sealed interface SourceOutput {
  /** A frame for a receiver group. */
  record Frame(Step step) implements SourceOutput {}

  /** A block for the rejected topic. */
  record Rejection(RejectedBlock block) implements SourceOutput {}

  /** The source's counts so far. */
  record Progress(RunEvent event) implements SourceOutput {}
}
