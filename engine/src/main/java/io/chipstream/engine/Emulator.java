package io.chipstream.engine;

import static java.util.Objects.requireNonNull;

import io.chipstream.engine.clock.BlockWatcher;
import io.chipstream.engine.clock.FrameClock;
import io.chipstream.engine.clock.Input;
import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.InputRecord;
import io.chipstream.engine.clock.Rejection;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.StreamPiece;
import io.chipstream.engine.shard.DecodingStage;
import io.chipstream.engine.shard.ReceiverOutput;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.ShardPool;
import io.chipstream.engine.shard.Totals;
import io.chipstream.input.BadInputException;
import io.chipstream.input.Spelling;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import io.chipstream.scenario.Event;
import io.chipstream.scenario.EventText;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.spec.EventSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Runs a scenario in this JVM, frame by frame, with the same results as the Flink job. It runs as
 * fast as it is pulled, whatever the scenario's {@code clock}. One thread uses it.
 *
 * <pre>{@code
 * try (Emulator emulator = Emulator.of(scenario)) {
 *   emulator.send(Block.of("north", "alice", 0, bits));
 *   myReceiver.accept(emulator.nextFrame().samples("probe"));
 * }
 * }</pre>
 */
@Offered
public final class Emulator implements AutoCloseable {
  private final Scenario scenario;
  private final RunPlan plan;
  private final FrameClock clock;
  private final Consumer<FrameClock> feeder;
  private final BlockWatcher watcher;
  private final ShardPool shards;

  /** The frames that each receiver has made and the caller has not had. Fast clocks run ahead. */
  private final Map<String, Deque<ReceiverOutput>> made = new LinkedHashMap<>();

  private final Map<String, SampleQueue> streams = new LinkedHashMap<>();
  private Totals totals = Totals.starting();
  private long nextFrame;
  private long sent;

  private Emulator(
      RunPlan plan, SourceSettings settings, Consumer<FrameClock> feeder, BlockWatcher watcher) {
    this.plan = plan;
    this.watcher = watcher;
    this.scenario = plan.scenario();
    this.clock = new FrameClock(plan, settings, SourceState.initial(plan, settings, 0));
    this.feeder = feeder;
    scenario.streams().forEach(stream -> streams.put(stream.id(), new SampleQueue(stream)));
    this.shards = new ShardPool(plan.shards());
    scenario.receivers().forEach(receiver -> made.put(receiver.id(), new ArrayDeque<>()));
  }

  /**
   * An emulator that shares its work among this machine's cores. It ends after the scenario's
   * {@code frames}, and without those never.
   */
  public static Emulator of(Scenario scenario) {
    return of(scenario, Runtime.getRuntime().availableProcessors());
  }

  /**
   * The same on at most so many threads, the caller's among them. No result depends on the number.
   *
   * @param threads from 1
   */
  public static Emulator of(Scenario scenario, int threads) {
    if (threads < 1) {
      throw new BadInputException("an emulator needs at least 1 thread, not " + threads);
    }
    return of(
        new RunPlan(scenario, Math.max(1, Math.min(threads, scenario.receivers().size())), threads),
        scenario.frames().orElse(SourceSettings.ENDLESS));
  }

  /** The same for a plan. */
  @Internal
  public static Emulator of(RunPlan plan, long frames) {
    long[] noEnd = {SourceSettings.ENDLESS};
    return new Emulator(
        plan,
        new SourceSettings("", frames, InputOrder.LIVE, new long[1], noEnd, /* controlled= */ true),
        clock -> {},
        (frame, blocks) -> {});
  }

  /**
   * An emulator whose blocks are not sent, but read as its clock asks for them.
   *
   * @param feeder gives the clock the next record of the partition that it awaits
   */
  @Internal
  public static Emulator reading(
      RunPlan plan, SourceSettings input, Consumer<FrameClock> feeder, BlockWatcher watcher) {
    return new Emulator(plan, input, feeder, watcher);
  }

  /**
   * Puts a block on the air when its frame comes. A TTI that gets none sends the channel's fill.
   *
   * @throws BadInputException if it does not fit its channel, or its frame is before {@link
   *     #firstOpenFrame}, after the run's end, or more than {@code max_gap_frames} ahead
   */
  public void send(Block block) {
    Input.Offer offer =
        new Input.Offer(
            block.transmitter(),
            block.channel(),
            block.frame(),
            block.index(),
            block.bitCount(),
            block.bits(),
            false);
    long afterEnd = clock.counts().afterEnd();
    Optional<Rejection> rejection =
        clock.accept(new InputRecord(0, sent++, null, new byte[0]), offer);
    if (rejection.isPresent()) {
      throw new BadInputException(rejection.get().message());
    }
    if (clock.counts().afterEnd() > afterEnd) {
      throw new BadInputException(
          "%s/%s: the block comes after the run's %d frames"
              .formatted(block.transmitter(), block.channel(), clock.frames().orElseThrow()));
    }
  }

  /**
   * Gives a stream emitter its next samples, at its own rate. As with blocks, send a frame ahead: a
   * frame that is made without them is silent, and they follow it.
   *
   * @return the number that the first of them has in the stream
   * @throws BadInputException if there is no such stream, or a sample is not finite
   */
  public long send(String emitter, ComplexBuffer samples) {
    return scenario
        .emitter(emitter)
        .map(named -> streams.get(named.id()))
        .orElseThrow(
            () ->
                new BadInputException(
                    "no stream has the id "
                        + Spelling.quote(emitter)
                        + Spelling.choices(emitter, streams.keySet())))
        .add(samples);
  }

  /**
   * Makes a change when its frame comes, just as if the scenario listed it.
   *
   * @throws BadInputException if it breaks a rule, or its frame is before {@link #firstOpenFrame}
   *     or after the run's end
   */
  public void change(EventSpec event) {
    clock.change(scenario.event(event), firstOpenFrame());
  }

  /**
   * The same for one in YAML or JSON, as in <code>{cell: north, enabled: false}</code>.
   *
   * @return its frame, which is {@link #firstOpenFrame} if it names none
   */
  public long change(String event) {
    Event checked = scenario.event(EventText.toJson(event), firstOpenFrame());
    clock.change(checked, firstOpenFrame());
    return checked.frame();
  }

  /**
   * The first frame for which a block or an event may still come. Filters look ahead, so once frame
   * f has been pulled, that is f + 2.
   */
  public long firstOpenFrame() {
    return clock.nextStep();
  }

  /** Whether the run has another frame. */
  public boolean hasNextFrame() {
    while (clock.awaited().isPresent()) {
      feeder.accept(clock);
    }
    return nextFrame < clock.framesMade() || !clock.complete();
  }

  /**
   * Makes the next 10 ms of every receiver.
   *
   * @throws NoSuchElementException after the run's last frame
   */
  public Frame nextFrame() {
    while (hasNextFrame() && nextFrame >= clock.framesMade()) {
      List<StreamPiece> pieces =
          streams.values().stream().map(queue -> queue.take(clock.comingStep())).toList();
      watcher.placed(clock.comingStep(), clock.comingBlocks());
      for (ReceiverOutput output : shards.run(plan.split(clock.wholeStep(pieces)))) {
        requireNonNull(made.get(output.frame().receiver().id())).add(output);
      }
    }
    if (nextFrame >= clock.framesMade()) {
      throw new NoSuchElementException("the run has ended, after " + nextFrame + " frames");
    }
    // A receiver that only searches leaves frames out, so its next one may be a later one.
    List<ReceiverOutput> outputs =
        made.values().stream()
            .filter(queue -> !queue.isEmpty() && queue.element().frame().frame() <= nextFrame)
            .map(Deque::remove)
            .toList();
    Map<String, Long> busy = new HashMap<>();
    outputs.forEach(output -> busy.putAll(output.decoded().busyTtis()));
    List<Score> scores = outputs.stream().flatMap(o -> o.decoded().scores().stream()).toList();
    totals = totals.plus(new DecodingStage.Marked(List.of(), scores, busy).totals());
    return new Frame(nextFrame++, scenario, outputs);
  }

  /** The errors of each decoded channel so far, by receiver, transmitter and channel. */
  public List<Score> scores() {
    return totals.scores();
  }

  /**
   * Runs to the end, and returns the {@link #scores}.
   *
   * @throws BadInputException if the scenario has no {@code frames}
   */
  public List<Score> finish() {
    if (clock.frames().isEmpty() || clock.frames().getAsLong() == SourceSettings.ENDLESS) {
      throw new BadInputException("a run can only be finished if its scenario has frames");
    }
    while (hasNextFrame()) {
      nextFrame();
    }
    return scores();
  }

  @Internal
  public InputCounts inputCounts() {
    return clock.counts();
  }

  @Internal
  public Totals totals() {
    return totals;
  }

  /** Ends its threads. */
  @Override
  public void close() {
    shards.close();
    clock.close();
  }
}
