package io.chipstream.engine.shard;

import io.chipstream.engine.plan.PlacedBlock;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.ComplexBuffer;
import java.util.List;
import java.util.function.LongFunction;

/**
 * The stages of one shard, joined by plain calls. The Flink job joins the same ones by operators.
 */
public final class Shard {
  /** Takes a shard's results. */
  public interface Sink {
    /** Its samples are lent for the call. */
    void received(ReceiverOutput output);

    /**
     * Sees, and may change, a transmitter's chips on their way to the links, on any of the shard's
     * threads.
     */
    default void transmitted(String transmitter, long frame, ComplexBuffer chips) {}
  }

  private final ShardPlan plan;
  private final CodingStage coding;
  private final PropagationStage propagation;
  private final SearchStage search;
  private final DecodingStage decoding;

  /** One that works alone. */
  public Shard(ShardPlan plan) {
    this(plan, Seat.alone(plan));
  }

  Shard(ShardPlan plan, Seat seat) {
    this.plan = plan;
    SteeredPlan steered = new SteeredPlan(plan);
    coding = new CodingStage(steered, seat);
    propagation = new PropagationStage(steered, seat);
    search = new SearchStage(steered);
    decoding = new DecodingStage(steered);
  }

  /** Takes one step through every stage. Steps come in order, from the start of an 80 ms TTI. */
  public void run(Step step, Sink sink) {
    propagation.begin(step);
    coding.send(
        step,
        (id, frame) -> {
          sink.transmitted(id, step.frame(), frame.chips());
          propagation.accept(step, id, frame);
        });
    search.begin(step);
    decoding.sent(step);
    propagation.receive(
        step,
        frame ->
            sink.received(new ReceiverOutput(frame, search.accept(frame), decoding.accept(frame))));
  }

  /**
   * Runs with no clock, and so with no events, for a caller whose blocks need no checking.
   *
   * @param frames the first frame that the receivers do not make
   * @param blocks those whose TTI starts at a frame
   */
  public void run(long firstStep, long frames, LongFunction<List<PlacedBlock>> blocks, Sink sink) {
    if (plan.scenario().filter(scenario -> scenario.schedule().size() > 0).isPresent()) {
      throw new IllegalStateException("events need a clock");
    }
    for (long frame = firstStep; !hasMade(frames, frame - 1); frame++) {
      run(new Step("", 0, frame, frames, false, false, blocks.apply(frame)), sink);
    }
  }

  private boolean hasMade(long frames, long step) {
    return plan.receivers().stream().allMatch(r -> r.radio().completeFrames(step) >= frames);
  }

  /** Ends the threads of its search, if its plan gives it any. */
  void close() {
    search.close();
  }
}
