package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.phy.transmit.TransmitStage;
import io.chipstream.phy.transmit.Transmitter;
import io.chipstream.phy.transmit.TransmitterFrame;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Turns a step's blocks, or fill, into the burst bits of each transmitter that a shard makes. */
public final class CodingStage {
  private final Map<String, Transmitter> transmitters = new LinkedHashMap<>();
  private final List<Map.Entry<String, Transmitter>> inOrder;
  private final SteeredPlan steered;
  private final Workers workers;

  /** A buffer for each worker. */
  private final List<ComplexBuffer> chips;

  public CodingStage(SteeredPlan steered, Seat seat) {
    this.steered = steered;
    workers = seat.workers();
    ShardPlan plan = steered.own();
    chips =
        Stream.generate(() -> new ComplexBuffer(plan.air().frame().chips()))
            .limit(workers.count())
            .toList();
    for (TransmitterSetup setup : plan.heard()) {
      if (seat.makes(setup.id())) {
        transmitters.put(setup.id(), new Transmitter(setup, plan.seed()));
      }
    }
    inOrder = List.copyOf(transmitters.entrySet());
    steered.onChange(this::steer);
  }

  private void steer(ShardPlan changed) {
    for (TransmitterSetup setup : changed.transmitters()) {
      Optional.ofNullable(transmitters.get(setup.id())).ifPresent(heard -> heard.steer(setup));
    }
  }

  /**
   * Hands on each transmitter's id and frame, port by port. All share one buffer, which keeps it in
   * cache.
   */
  public void code(Step step, BiConsumer<String, TransmitterFrame> next) {
    steered.follow(step);
    Map<String, BlockFeed> feeds = step.feeds();
    inOrder.forEach(each -> code(each, step, feeds, chips.get(0), next));
  }

  /**
   * The same through every {@link TransmitStage}, on all the seat's threads. Each transmitter's
   * ports reach {@code next} on one of them.
   */
  public void send(Step step, BiConsumer<String, TransmitterFrame> next) {
    steered.follow(step);
    Map<String, BlockFeed> feeds = step.feeds();
    BiConsumer<String, TransmitterFrame> stages =
        (id, frame) -> {
          for (TransmitStage stage : TransmitStage.values()) {
            stage.apply(frame);
          }
          next.accept(id, frame);
        };
    AtomicInteger taken = new AtomicInteger();
    workers.run(
        worker -> {
          for (int i = taken.getAndIncrement(); i < inOrder.size(); i = taken.getAndIncrement()) {
            code(inOrder.get(i), step, feeds, chips.get(worker), stages);
          }
        });
  }

  private static void code(
      Map.Entry<String, Transmitter> sender,
      Step step,
      Map<String, BlockFeed> feeds,
      ComplexBuffer buffer,
      BiConsumer<String, TransmitterFrame> next) {
    String id = sender.getKey();
    sender
        .getValue()
        .code(step.frame(), feeds.getOrDefault(id, BlockFeed.EMPTY), buffer)
        .forEach(port -> next.accept(id, port));
  }
}
