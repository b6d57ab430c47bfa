package io.chipstream.jobs.source;

import io.chipstream.engine.clock.PartitionClock;
import io.chipstream.engine.clock.Reason;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.plan.Written;
import io.chipstream.operators.serialization.RunNews.Fate;
import io.chipstream.phy.receiver.ReferenceReceiver;
import io.chipstream.records.RunRecords;
import io.chipstream.records.StreamPlace;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The committed records that earlier attempts at a run have left in the output topics. */
final class EarlierOutput {
  private record Origin(int partition, long offset) {}

  private final Map<String, Long> positions = new HashMap<>();

  /** For each partition, the last rejected offset. Only duplicates are rejected out of order. */
  private final Map<Integer, Long> lastRejected = new HashMap<>();

  private final Set<Origin> duplicates = new HashSet<>();
  private final Map<String, Fate> events = new HashMap<>();
  private final NavigableMap<Long, EventResult> answers = new TreeMap<>();
  private long lastFrame = -1;
  private long endFrames = Long.MAX_VALUE;

  void add(StreamPlace place) {
    positions.merge(place.stream(), place.position(), Math::max);
    lastFrame = Math.max(lastFrame, place.frame());
  }

  void add(RejectedBlock block) {
    if (isDuplicate(block)) {
      duplicates.add(new Origin(block.getPartition(), block.getOffset()));
    } else {
      lastRejected.merge(block.getPartition(), block.getOffset(), Math::max);
    }
  }

  void add(RunEvent event) {
    events.put(event.getState(), Fate.COMMITTED);
    if (event.getState().equals(RunRecords.FINISHED)) {
      endFrames = event.getFrames();
    }
  }

  void add(EventResult result) {
    answers.put(result.getOffset(), result);
  }

  Optional<EventResult> answer(long controlOffset) {
    return Optional.ofNullable(answers.get(controlOffset));
  }

  /** Notes an event that was written, whether or not it was then committed. */
  void attempted(RunEvent event) {
    events.putIfAbsent(event.getState(), Fate.ABORTED);
  }

  boolean has(StreamPlace place) {
    return new Written(0, positions, false).has(place.stream(), place.position());
  }

  boolean has(RejectedBlock block) {
    return isDuplicate(block)
        ? duplicates.contains(new Origin(block.getPartition(), block.getOffset()))
        : block.getOffset() <= lastRejected.getOrDefault(block.getPartition(), -1L);
  }

  static boolean isDuplicate(RejectedBlock block) {
    return block.getReason().equals(Reason.DUPLICATE.key());
  }

  Fate fateOf(String eventState) {
    return events.getOrDefault(eventState, Fate.UNSEEN);
  }

  /** The length that the run's end has announced, after which it may write nothing. */
  long endFrames() {
    return endFrames;
  }

  /** The first step of which nothing shows. A step makes the receivers' frame before it. */
  long unwrittenStep() {
    return lastFrame < 0 ? 0 : lastFrame + 2;
  }

  Written forShards(long countedBefore, boolean hashedChips) {
    return new Written(countedBefore, Map.copyOf(positions), hashedChips);
  }

  /** Whether some of it may come after that state. */
  boolean reachesPast(SourceState state, long framesMade) {
    boolean frames = lastFrame >= 0 && framesMade <= lastFrame + ReferenceReceiver.MEMORY_FRAMES;
    return frames
        || endFrames != Long.MAX_VALUE
        || answers.ceilingKey(state.events().controlOffset()) != null
        || state.partitions().stream().anyMatch(this::hasUnreadRejection);
  }

  private boolean hasUnreadRejection(PartitionClock partition) {
    return lastRejected.getOrDefault(partition.number(), -1L) >= partition.nextOffset()
        || duplicates.stream()
            .anyMatch(
                at -> at.partition == partition.number() && at.offset >= partition.nextOffset());
  }
}
