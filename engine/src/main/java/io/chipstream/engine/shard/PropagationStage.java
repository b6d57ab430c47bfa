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

  public PropagationStage(SteeredPlan steered) {
    this.steered = steered;
    ShardPlan plan = steered.own();
    receivers = plan.receivers();
    propagation =
        new Propagation(
            plan.air().frame(),
            plan.seed(),
            plan.carrierHz(),
            plan.emitters(),
            receivers.stream().map(Receiver::radio).toList());
    steered.onChange(this::steer);
  }

  public void accept(Step step, String transmitter, TransmitterFrame frame) {
    steered.follow(step);
    propagation.accept(transmitter, frame.port(), step.frame(), frame.chips());
  }

  /** Once every transmitter of a step has been accepted, hands on the frames that it completes. */
  public void receive(Step step, Consumer<ReceivedFrame> next) {
    steered.follow(step);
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
