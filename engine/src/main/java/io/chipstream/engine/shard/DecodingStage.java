package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.receiver.ReferenceReceiver;
import io.chipstream.scenario.Receiver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs each receiver's reference receiver, and has a {@link Scorer} mark what it gives. */
public final class DecodingStage {
  /** The blocks that came out with a frame, and the scores of the TTIs that it settles. */
  public record Marked(List<Decoded> blocks, List<Score> scores, Map<String, Long> busyTtis) {
    static final Marked NOTHING = new Marked(List.of(), List.of(), Map.of());

    /** Only to be added to other totals, which puts the scores in order. */
    public Totals totals() {
      return new Totals(Map.of(), scores, busyTtis, "", 0);
    }
  }

  private final SteeredPlan steered;
  private final ShardPlan plan;
  private final Scorer scorer;
  private final TrafficCount traffic;
  private final Map<String, ReferenceReceiver> decoders = new HashMap<>();

  public DecodingStage(SteeredPlan steered) {
    this.steered = steered;
    this.plan = steered.own();
    this.scorer = new Scorer(plan.seed(), plan.receivers());
    this.traffic = new TrafficCount(plan);
    steered.onChange(this::steer);
  }

  private void steer(ShardPlan changed) {
    for (Receiver receiver : changed.receivers()) {
      scorer.steer(receiver);
      Optional.ofNullable(decoders.get(receiver.id()))
          .ifPresent(decoder -> decoder.steer(receiver.decode()));
    }
  }

  /** Notes what a step puts on the air, before any of its frames is accepted. */
  public void sent(Step step) {
    steered.follow(step);

    scorer.sent(step);
    traffic.sent(step);
  }

  /** Returns nothing for a step that is a replay. */
  public Marked accept(ReceivedFrame frame) {
    Receiver receiver = frame.receiver();
    if (receiver.decode().isEmpty()) {
      return Marked.NOTHING;
    }
    int samplesPerChip = receiver.radio().samplesPerChip();
    ReferenceReceiver decoder =
        decoders.computeIfAbsent(
            receiver.id(),
            id -> {
              ReferenceReceiver made =
                  new ReferenceReceiver(
                      plan.air(),
                      samplesPerChip,
                      frame.elements().size(),
                      steered.receiver(id).decode());
              made.watch(seen -> scorer.see(id, seen));
              return made;
            });
    List<Decoded> blocks = new ArrayList<>(decoder.accept(frame.frame(), frame.asRecorded()));
    if (frame.frame() + 1 == frame.step().endFrame()) {
      blocks.addAll(decoder.finish());
    }
    List<Score> scores = scorer.mark(receiver, decoder.framesRead(), blocks);
    Marked marked = new Marked(blocks, scores, traffic.take(receiver.id()));
    return frame.step().replay() ? Marked.NOTHING : marked;
  }
}
