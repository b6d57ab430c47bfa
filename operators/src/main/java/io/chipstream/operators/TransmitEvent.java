package io.chipstream.operators;

import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.Seat;
import io.chipstream.phy.transmit.TransmitterFrame;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What passes from channel coding to propagation: each transmitter's frame, then the step's end.
 */
public sealed interface TransmitEvent {
  Step step();

  /** That of the step's shard. */
  Seat seat();

  /** One transmitter's frame. Its buffer is lent for the call only. */
  record Sending(Step step, Seat seat, String transmitter, TransmitterFrame frame)
      implements TransmitEvent {}

  /**
   * In place of the {@link Sending}s of a shard with several threads, which an operator chain
   * cannot use: it takes all the step's transmitters through every stage, and gives their frames to
   * its argument.
   */
  record Deferred(Step step, Seat seat, Consumer<BiConsumer<String, TransmitterFrame>> sending)
      implements TransmitEvent {}

  /** Every transmitter of the step has passed. */
  record StepEnd(Step step, Seat seat) implements TransmitEvent {}
}
