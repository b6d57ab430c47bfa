package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.propagation.Propagation;
import io.chipstream.phy.transmit.TransmitterFrame;
import io.chipstream.scenario.Receiver;
import java.util.List;
import java.util.function.Consumer;

/**
 * Passes the transmitters' chips through the links, and sums them at each of a shard's receivers.
 */
public final class PropagationStage {
  private final SteeredPlan steered;
  private final List<Receiver> receivers;
  private final Propagation propagation;
  private final Seat seat;
  private long begun = -1;

  public PropagationStage(SteeredPlan steered, Seat seat) {
    this.seat = seat;
    this.steered = steered;
    ShardPlan plan = steered.own();
    receivers = plan.receivers();
    propagation =
        new Propagation(
            plan.air().frame(),
            plan.seed(),
            plan.carrierHz(),
            plan.emitters(),
            receivers.stream().map(Receiver::radio).toList(),
            seat.store(),
            seat.workers());
    steered.onChange(this::steer);
  }

  /** Takes in a step's events, once. It must come before any other stage follows the same plan. */
  public void begin(Step step) {
    if (step.frame() == begun) {
      return;
    }
    // A new stage or an event may rebuild the crew's chips, which nobody may use meanwhile.
    boolean rebuilds = begun < 0 || !step.changes().settings().isEmpty();
    begun = step.frame();
    if (rebuilds) {
      seat.meet();
    }
    steered.follow(step);
    if (rebuilds) {
      seat.meet();
    }
  }

  /** Once the step has begun, several threads may call it for different transmitters. */
  public void accept(Step step, String transmitter, TransmitterFrame frame) {
    begin(step);
    propagation.accept(transmitter, frame.port(), step.frame(), frame.chips());
  }

  /** Once every transmitter of a step has been accepted, hands on the frames that it completes. */
  public void receive(Step step, Consumer<ReceivedFrame> next) {
    begin(step);
    seat.meet();
    step.streams()
        .forEach(
            piece -> propagation.acceptStream(piece.emitter(), piece.first(), piece.samples()));
    propagation.receiveAll(
        step.frame(),
        (index, frame) -> frame < step.endFrame() && isUsed(receivers.get(index), frame, step),
        (index, frame, elements) ->
            next.accept(new ReceivedFrame(step, receivers.get(index), frame, elements)));
  }

  private void steer(ShardPlan changed) {
    propagation.steer(
        changed.emitters(), changed.receivers().stream().map(Receiver::radio).toList());
  }

  private static boolean isUsed(Receiver receiver, long frame, Step step) {
    return (receiver.samples() && !step.replay())
        || receiver.search().filter(setup -> setup.covers(frame)).isPresent()
        || !receiver.decode().isEmpty();
  }
}
