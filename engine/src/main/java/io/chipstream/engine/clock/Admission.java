package io.chipstream.engine.clock;

import io.chipstream.engine.clock.HeldBlocks.Held;
import io.chipstream.engine.clock.HeldBlocks.Place;
import io.chipstream.engine.clock.Verdict.Invalid;
import io.chipstream.engine.clock.Verdict.Valid;
import io.chipstream.engine.plan.PlacedBlock;
import io.chipstream.phy.air.Allocation;
import io.chipstream.scenario.BlockPort;
import io.chipstream.scenario.Scenario;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongPredicate;

/** Gives each input record its fate: it is held, counted or rejected, or it only moves time. */
final class Admission {
  /** Later frames are all the same to a run, and sums with this one cannot overflow. */
  private static final long FARTHEST_FRAME = 1L << 60;

  private static final String HELD_LIMIT =
      "its limit of " + (HeldBlocks.MOST_BYTES >> 20) + " MiB of blocks";

  private final Scenario scenario;
  private final InputOrder order;
  private final SourceState state;
  private final BlockValidator validator;
  private final LongPredicate afterEnd;

  Admission(Scenario scenario, InputOrder order, SourceState state, LongPredicate afterEnd) {
    this.scenario = scenario;
    this.order = order;
    this.state = state;
    this.validator = new BlockValidator(scenario, order == InputOrder.LIVE);
    this.afterEnd = afterEnd;
  }

  /**
   * Takes the next record of its partition. It may displace an earlier one, which is then rejected.
   */
  Optional<Rejection> admit(InputRecord record, Input input, ReadTimes arrival) {
    PartitionClock partition = state.partitions.get(record.partition());
    partition.skipTo(record.offset() + 1);
    if (input instanceof Input.Undecodable bytes) {
      return reject(record, new Invalid(Reason.UNDECODABLE, bytes.cause()));
    }
    if (input instanceof Input.Heartbeat heartbeat) {
      if (order != InputOrder.SORTED) {
        partition.heartbeat(heartbeat.frame());
      }
      return Optional.empty();
    }
    Verdict verdict = validator.check((Input.Offer) input);
    if (verdict instanceof Valid valid) {
      verdict =
          order == InputOrder.LIVE ? timeByRun(valid, arrival) : timeByPartition(valid, partition);
    }
    return verdict instanceof Valid valid
        ? hold(valid, record, partition)
        : reject(record, (Invalid) verdict);
  }

  private Verdict timeByPartition(Valid block, PartitionClock partition) {
    if (order == InputOrder.SORTED) {
      return block;
    }
    if (block.frame() < partition.promisedFrame) {
      return untimely(
          Reason.LATE, block, "came after a heartbeat for frame " + partition.promisedFrame);
    }
    if (block.frame() < partition.horizon(scenario.reorderFrames())) {
      return untimely(
          Reason.LATE,
          block,
          "is more than reorder_frames (%d) behind its partition's frame %d"
              .formatted(scenario.reorderFrames(), partition.highestFrame));
    }
    if (block.frame() < state.nextStep) {
      return untimely(
          Reason.LATE,
          block,
          "had to go out early, since the job held %s; lower reorder_frames, or send heartbeats"
              .formatted(HELD_LIMIT));
    }
    return partition.untried
        ? block
        : withinReach(block, partition.highestFrame, "its partition's");
  }

  private Verdict timeByRun(Valid block, ReadTimes arrival) {
    Verdict verdict =
        block.frame() == BlockValidator.NEXT_FREE_TTI
            ? nextFreeTti(block, Math.max(state.nextStep, arrival.firstSureStep()))
            : onTime(block, arrival);
    if (verdict instanceof Valid timed && state.held.full() && timed.frame() > state.nextStep) {
      return untimely(Reason.TOO_FAR_AHEAD, timed, "came when the job already held " + HELD_LIMIT);
    }
    return verdict;
  }

  private Verdict onTime(Valid block, ReadTimes arrival) {
    long open = Math.max(state.nextStep, arrival.missedBefore());
    if (block.frame() < open) {
      return untimely(Reason.LATE, block, "came when the next frame to send was " + open);
    }
    // Producers keep the wall clock's time, however far the run is behind it.
    return withinReach(block, Math.max(state.nextStep, arrival.read()), "the run's");
  }

  private Verdict nextFreeTti(Valid block, long from) {
    Place place = place(block);
    int tti = block.port().format().ttiFrames();
    long frame = Math.max(state.takenBefore.getOrDefault(place, 0L), (from + tti - 1) / tti * tti);
    Allocation allocation = block.port().channel().allocation();
    while (frame - from <= scenario.maxGapFrames()
        && (!allocation.includes(frame)
            || !block.port().format().takes(frame, block.block().index())
            || state.held.get(frame, place) != null)) {
      frame += tti;
    }
    state.takenBefore.put(place, frame);
    return withinReach(new Valid(block.port(), frame, block.block()), from, "the run's");
  }

  private Verdict withinReach(Valid block, long now, String whose) {
    if (block.frame() - now > scenario.maxGapFrames()) {
      return untimely(
          Reason.TOO_FAR_AHEAD,
          block,
          "is more than max_gap_frames (%d) ahead of %s frame %d"
              .formatted(scenario.maxGapFrames(), whose, now));
    }
    return block;
  }

  private static Invalid untimely(Reason reason, Valid block, String fault) {
    return BlockValidator.invalid(reason, block.port(), "frame " + block.frame() + " " + fault);
  }

  private Optional<Rejection> hold(Valid block, InputRecord record, PartitionClock partition) {
    Place place = place(block);
    Held rival = state.held.get(block.frame(), place);
    boolean differs =
        rival != null && !Arrays.equals(rival.block().block().bits(), block.block().bits());
    boolean stays = rival == null || record.partition() < rival.origin().partition();
    if (rival != null && differs && !stays) {
      return reject(record, duplicate(block, rival.origin()));
    }
    partition.block(block.frame());
    long frame = Math.min(block.frame(), FARTHEST_FRAME);
    state.blocksEnd = Math.max(state.blocksEnd, frame + block.port().format().spanFrames());
    if (afterEnd.test(frame)) {
      state.afterEnd++;
      return Optional.empty();
    }
    if (stays) {
      keep(block, block.frame(), record);
    }
    if (rival != null && differs) {
      return reject(rival.origin(), duplicate(block, record));
    }
    state.repeated += rival != null ? 1 : 0;
    return Optional.empty();
  }

  /** Holds a block again that was admitted before a checkpoint; false if this is no such block. */
  boolean reclaim(InputRecord record, Input input, long frame) {
    if (input instanceof Input.Offer offer && validator.check(offer) instanceof Valid block) {
      keep(block, frame, record);
      return block.frame() == frame || block.frame() == BlockValidator.NEXT_FREE_TTI;
    }
    return false;
  }

  private void keep(Valid block, long frame, InputRecord record) {
    // Only a block from a lower partition can displace this one and call for its original bytes.
    InputRecord origin = record.partition() == 0 ? record.withoutValue() : record;
    Place place = place(block);
    PlacedBlock placed = new PlacedBlock(place.transmitter(), place.channel(), block.block());
    state.held.put(new Held(frame, placed, origin));
  }

  private static Invalid duplicate(Valid block, InputRecord winner) {
    return untimely(
        Reason.DUPLICATE,
        block,
        "index " + block.block().index() + " has other bits at " + winner.place() + ", which stay");
  }

  private static Place place(Valid block) {
    BlockPort port = block.port();
    return new Place(port.transmitter().id(), port.format().id(), block.block().index());
  }

  private Optional<Rejection> reject(InputRecord record, Invalid why) {
    state.rejected.merge(why.reason().key(), 1L, Long::sum);
    return Optional.of(new Rejection(why.reason(), why.message(), record));
  }
}
