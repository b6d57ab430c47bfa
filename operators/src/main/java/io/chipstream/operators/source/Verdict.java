package io.chipstream.operators.source;

import io.chipstream.phy.coding.Block;
import io.chipstream.scenario.BlockPort;

/** What a check makes of a block. */
public sealed interface Verdict {
  /** The block fits {@code port}. Its bits have no padding beyond their last byte's zeros. */
  record Valid(BlockPort port, long frame, Block block) implements Verdict {}

  /** The block is rejected; {@code message} says what was expected. */
  record Invalid(Reason reason, String message) implements Verdict {}
}
