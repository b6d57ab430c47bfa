package io.chipstream.testbed.run;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.Shard;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.records.ChipRecords;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Has the JIT compiler work on the kernels while Kafka and Flink start, which leaves a core idle
 * part of the time. It makes a few links' samples, and drops them.
 */
final class WarmUp {
  private static final int FRAMES = 16;
  private static final int MOST_LINKS = 16;
  private static final Duration MOST_TIME = Duration.ofSeconds(5);
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** Starts it on a thread of its own, once in a JVM. */
  static void start(Scenario scenario) {
    if (!scenario.receivers().isEmpty() && !STARTED.getAndSet(true)) {
      Workers.daemons("warm-up").newThread(() -> run(scenario)).start();
    }
  }

  private static void run(Scenario scenario) {
    long deadline = System.nanoTime() + MOST_TIME.toNanos();
    FrameStructure structure = scenario.air().frame();
    Receiver first = scenario.receivers().get(0);
    ReceiverSetup radio = withFewLinks(first.radio(), scenario.tunedLinks(first), structure);
    Receiver plain =
        new Receiver(
            radio, true, first.format(), first.fullScaleDbm(), Optional.empty(), List.of());
    Shard shard =
        new Shard(
            ShardPlan.of(scenario.air(), 0, scenario.carrierHz(), scenario.transmitters(), plain));
    ChipRecords records =
        new ChipRecords(radio.frameSamples(structure) * plain.format().sampleBytes());
    for (int frame = 0; frame < FRAMES && System.nanoTime() - deadline < 0; frame++) {
      shard.run(
          new Step("", 0, frame, FRAMES, false, false, List.of()),
          output -> records.split(output.frame(), plain.elements().get(0), record -> {}));
    }
  }

  /** A long delay would take much memory. */
  private static ReceiverSetup withFewLinks(
      ReceiverSetup radio, List<Link> tuned, FrameStructure structure) {
    List<Link> links =
        tuned.stream()
            .filter(link -> link.maxDelayChips() < 3 * structure.chips())
            .limit(MOST_LINKS)
            .toList();
    return new ReceiverSetup(
        radio.id(), radio.samplesPerChip(), radio.noiseDbm(), radio.faults(), links);
  }
}
