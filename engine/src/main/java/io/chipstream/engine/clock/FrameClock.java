package io.chipstream.engine.clock;

import io.chipstream.engine.plan.Changes;
import io.chipstream.engine.plan.PlacedBlock;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.plan.StreamPiece;
import io.chipstream.engine.plan.Written;
import io.chipstream.input.BadInputException;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.scenario.Event;
import io.chipstream.scenario.RunLength;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;

/**
 * A run's clock: says which partition must be read next, and when a frame may go out.
 *
 * <p>It always asks for the partition that lags most, and for no more than the next frame needs. So
 * the order in which records are judged follows from the topic's contents alone, and a partition
 * that runs ahead stays in Kafka.
 */
public final class FrameClock implements AutoCloseable {
  private final RunPlan plan;
  private final SourceSettings settings;
  private final SourceState state;

  private final Timetable timetable;
  private final Admission admission;
  private final EventClock events;
  private final int reorderFrames;

  /**
   * The next step to hand out. Below the state's own, it repeats what a checkpoint already holds.
   */
  private long cursor;

  public FrameClock(RunPlan plan, SourceSettings settings, SourceState state) {
    this.plan = plan;
    this.settings = settings;
    this.state = state;
    this.timetable = new Timetable(plan.scenario(), settings.controlled());
    this.events = new EventClock(plan.scenario(), state.events);
    this.admission = new Admission(plan.scenario(), settings.order(), state, this::afterEnd);
    this.reorderFrames =
        settings.order() == InputOrder.SORTED ? 0 : plan.scenario().reorderFrames();
    this.cursor = timetable.replayStart(state.nextStep);
  }

  /** Takes the next record of its partition, and returns the block that it rejects, if any. */
  public Optional<Rejection> accept(InputRecord record, Input input) {
    return accept(record, input, ReadTimes.UNTIMED);
  }

  /** The same under the wall clock. */
  public Optional<Rejection> accept(InputRecord record, Input input, ReadTimes arrival) {
    return admission.admit(record, input, arrival);
  }

  /**
   * Holds an event until its frame.
   *
   * @param firstOpen no less than {@link #nextStep}
   * @throws BadInputException if that frame is before {@code firstOpen}, or after the run's last
   */
  public void change(Event event, long firstOpen) {
    if (event.frame() < firstOpen) {
      throw new BadInputException(
          "frame: %d has already begun; the first that has not is %d"
              .formatted(event.frame(), firstOpen));
    }
    if (event.frame() >= frames().orElse(Long.MAX_VALUE)) {
      throw new BadInputException(
          "frame: %d comes after the run's %d frames"
              .formatted(event.frame(), frames().getAsLong()));
    }
    state.events.hold(event.frame(), event.json());
  }

  /**
   * Takes back the blocks that the state holds only by reference.
   *
   * @param topic gives the record of each reference in turn
   * @return false if one of them is no longer the block that it was
   */
  public boolean reclaim(
      Function<HeldReference, InputRecord> topic, Function<byte[], Input> reader) {
    for (HeldReference reference : state.references) {
      InputRecord record = topic.apply(reference);
      if (!admission.reclaim(record, reader.apply(record.value()), reference.frame())) {
        return false;
      }
    }
    state.references.clear();
    return true;
  }

  /**
   * Takes in a partition that was added to the topic. Under the input clock, call this only when no
   * partition is awaited, so that the step at which it joined says all about when.
   */
  public void join() {
    state.partitions.add(PartitionClock.joining(state.partitions.size(), state.nextStep));
  }

  /** Leaves out the replay, because the shards have just made the steps before the next. */
  public void skipReplay() {
    cursor = state.nextStep;
  }

  /** Whether the held blocks have reached their limit. */
  public boolean full() {
    return state.held.full();
  }

  /** The partition that holds time up; empty if the next step, or the end, is due. */
  public Optional<PartitionClock> awaited() {
    if (replaying() || settings.order() == InputOrder.LIVE) {
      return Optional.empty();
    }
    PartitionClock last = null;
    for (PartitionClock partition : state.partitions) {
      if (!partition.ended() && (last == null || horizon(partition) < horizon(last))) {
        last = partition;
      }
    }
    return Optional.ofNullable(last).filter(this::holdsUp);
  }

  private boolean holdsUp(PartitionClock partition) {
    if (complete()) {
      // What remains of a bounded input is read, so that each block is counted or rejected.
      return partition.endOffset != SourceSettings.ENDLESS;
    }
    if (partition.endOffset == SourceSettings.ENDLESS
        && plan.scenario().transmitters().isEmpty()
        && !state.streams.isEmpty()) {
      // No block could go on the air, so the streams alone keep the time.
      return false;
    }
    // A step must know whether it makes the last frame.
    boolean mayBeOver = frames().isEmpty() && timetable.framesOfAny(cursor) >= state.blocksEnd;
    return horizon(partition) <= cursor || mayBeOver;
  }

  private long horizon(PartitionClock partition) {
    long horizon = partition.horizon(reorderFrames);
    // Only a step frees memory, so at the limit the next one waits for no block out of order.
    return full() ? Math.max(horizon, Math.min(partition.highestFrame, cursor + 1)) : horizon;
  }

  public boolean replaying() {
    return cursor < state.nextStep;
  }

  /** Whether every receiver has made the run's last frame. */
  public boolean complete() {
    OptionalLong frames = frames();
    return frames.isPresent() && framesMade() >= frames.getAsLong();
  }

  /** The frames that every receiver has made. */
  public long framesMade() {
    return Math.min(timetable.framesOfAll(state.nextStep - 1), frames().orElse(Long.MAX_VALUE));
  }

  /** The run's length, once it is known. */
  public OptionalLong frames() {
    if (settings.frames() != SourceSettings.TO_LAST_BLOCK) {
      return OptionalLong.of(settings.frames());
    }
    return state.partitions.stream().allMatch(PartitionClock::ended)
        ? OptionalLong.of(state.blocksEnd == 0 ? RunLength.FRAMES_WITHOUT_BLOCKS : state.blocksEnd)
        : OptionalLong.empty();
  }

  /** Hands out the next step: one record for each shard, with the blocks that it needs. */
  public List<Step> step() {
    return plan.split(wholeStep(List.of()));
  }

  /**
   * Hands out the next step as one for every shard.
   *
   * @param streams what the stream emitters send in the frame {@link #comingStep}
   */
  public Step wholeStep(List<StreamPiece> streams) {
    boolean replay = replaying();
    long frame = cursor++;
    List<PlacedBlock> blocks = state.held.at(frame);
    Changes changes = events.step(frame, state.nextStep);
    if (!replay) {
      state.nextStep = cursor;
      state.accepted += blocks.size();
      if (cursor % BlockFormat.LONGEST_TTI_FRAMES == 0) {
        long start = timetable.replayStart(cursor);
        state.held.dropBefore(start);
        events.forgetBefore(start);
        state.forgetStreamsBefore(start);
      }
    }
    long end = frames().orElse(SourceSettings.ENDLESS);
    return new Step(
        state.runId,
        Step.EVERY_SHARD,
        frame,
        end,
        replay,
        plan.migrated(),
        blocks,
        streams,
        changes,
        Written.NOTHING);
  }

  /** The frame of the step that is handed out next, which may be a replay. */
  public long comingStep() {
    return cursor;
  }

  /** That step's blocks, whether or not a receiver hears them. */
  public List<PlacedBlock> comingBlocks() {
    return state.held.at(cursor);
  }

  /** The first frame for which a block is still on time. */
  public long nextStep() {
    return state.nextStep;
  }

  public InputCounts counts() {
    long waiting = complete() ? state.held.countFrom(state.nextStep) : 0;
    return new InputCounts(
        state.accepted, state.rejected, state.repeated, state.afterEnd + waiting);
  }

  private boolean afterEnd(long frame) {
    return settings.frames() != SourceSettings.TO_LAST_BLOCK
        && timetable.framesOfAll(frame - 1) >= settings.frames();
  }

  @Override
  public void close() {
    events.close();
  }
}
