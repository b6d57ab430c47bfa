package io.chipstream.jobs.source;

import io.chipstream.engine.clock.FrameClock;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.plan.StreamPiece;
import java.util.List;
import java.util.function.LongSupplier;

/** Gives a clock's steps the samples of the run's stream emitters, if it has any. */
final class StreamIntake implements AutoCloseable {
  private final FrameClock clock;
  private final Gate gate;
  private final LongSupplier knownEnd;
  private final List<StreamLane> lanes;

  /** Under the wall clock, a step waits for the records up to the offset {@code knownEnd}. */
  StreamIntake(
      SourceSetup setup, SourceState state, FrameClock clock, LongSupplier knownEnd, Gate gate) {
    this.gate = gate;
    this.clock = clock;
    this.knownEnd = knownEnd;
    lanes =
        setup.plan().scenario().streams().stream()
            .map(emitter -> new StreamLane(setup, emitter, state.marks(emitter.id())))
            .toList();
  }

  /** Takes the clock's next step, unless that must wait for samples. */
  boolean step(Outlet out) {
    long frame = clock.comingStep();
    boolean afterEnd = frame >= clock.frames().orElse(Long.MAX_VALUE);
    boolean whole = true;
    for (StreamLane lane : lanes) {
      whole &= lane.fill(frame, afterEnd, knownEnd.getAsLong());
    }
    if (whole) {
      boolean replay = clock.replaying();
      List<StreamPiece> pieces = lanes.stream().map(lane -> lane.take(replay)).toList();
      if (!replay) {
        gate.sending(frame, clock.comingBlocks(), pieces);
      }
      out.step(clock.wholeStep(pieces));
    }
    return whole;
  }

  @Override
  public void close() {
    lanes.forEach(StreamLane::close);
  }
}
