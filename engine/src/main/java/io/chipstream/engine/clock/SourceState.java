package io.chipstream.engine.clock;

import static java.util.Objects.requireNonNull;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.input.Fingerprint;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** All that a run's samples depend on beyond its scenario. A checkpoint stores exactly this. */
public final class SourceState {
  private static final long FRAME_MS = 1000 / FrameStructure.FRAMES_PER_SECOND;

  final String runId;
  final String scenarioDigest;
  final long startTimeMs;
  final List<PartitionClock> partitions = new ArrayList<>();
  final HeldBlocks held = new HeldBlocks();
  final Map<String, Long> rejected = new TreeMap<>();

  /** The held blocks that must be read from the topic again before the run can go on. */
  final List<HeldReference> references = new ArrayList<>();

  /** For each place, where the search for the next free TTI last ended. */
  final Map<HeldBlocks.Place, Long> takenBefore = new HashMap<>();

  /** By the id of each stream emitter. */
  final Map<String, StreamMarks> streams = new TreeMap<>();

  final EventState events = new EventState();

  /** The next frame that the transmitters make. */
  long nextStep;

  /** The end of the last valid block's TTI, or 0 if none came. */
  long blocksEnd;

  /** Whether the run began when a key's hash still chose its partition of the chips topic. */
  boolean hashesChips;

  long accepted;
  long repeated;
  long afterEnd;

  SourceState(String runId, String scenarioDigest, long startTimeMs) {
    this.runId = runId;
    this.scenarioDigest = scenarioDigest;
    this.startTimeMs = startTimeMs;
  }

  /** The state of a run that starts now. */
  public static SourceState initial(RunPlan plan, SourceSettings settings, long nowMs) {
    SourceState state =
        new SourceState(settings.runId(), Fingerprint.of(plan.scenarioText()), nowMs);
    for (int i = 0; i < settings.startOffsets().length; i++) {
      state.partitions.add(
          new PartitionClock(i, settings.startOffsets()[i], settings.endOffsets()[i]));
    }
    return state;
  }

  /** Starts a stream emitter's reading at an offset, before the first step. */
  public void addStream(String emitter, long startOffset, long endOffset) {
    streams.put(emitter, new StreamMarks(startOffset, endOffset));
  }

  public EventState events() {
    return events;
  }

  public StreamMarks marks(String emitter) {
    return requireNonNull(streams.get(emitter));
  }

  /** Forgets where the streams' frames before one begin. */
  public void forgetStreamsBefore(long frame) {
    streams.values().forEach(marks -> marks.dropBefore(frame));
  }

  public Map<String, StreamCounts> streamCounts() {
    Map<String, StreamCounts> counts = new TreeMap<>();
    streams.forEach((emitter, marks) -> counts.put(emitter, marks.counts()));
    return counts;
  }

  /** What this state was before it had read anything, if it began at those offsets. */
  public SourceState atStart(long[] startOffsets) {
    SourceState start = new SourceState(runId, scenarioDigest, startTimeMs);
    start.hashesChips = hashesChips;
    for (PartitionClock partition : partitions) {
      start.partitions.add(
          new PartitionClock(
              partition.number, startOffsets[partition.number], partition.endOffset));
    }
    return start;
  }

  /** Whether the other has come as far, and given as many records each fate. */
  public boolean hasCountsOf(SourceState other) {
    return counts().equals(other.counts());
  }

  private List<Object> counts() {
    return List.of(nextStep, blocksEnd, accepted, repeated, afterEnd, rejected);
  }

  /** The plan with which this state goes on; empty if it is of another scenario. */
  public Optional<RunPlan> planFrom(RunPlan submitted) {
    return submitted.resuming(scenarioDigest);
  }

  public String runId() {
    return runId;
  }

  public boolean hashesChips() {
    return hashesChips;
  }

  public long startTimeMs() {
    return startTimeMs;
  }

  public List<PartitionClock> partitions() {
    return Collections.unmodifiableList(partitions);
  }

  /** By partition and offset. */
  public List<HeldReference> references() {
    return Collections.unmodifiableList(references);
  }

  public long nextStep() {
    return nextStep;
  }

  /** With {@code clock: wall}, when a step is due: it makes the receivers' frame before it. */
  public long dueMs(long step) {
    return startTimeMs + (step - 1) * FRAME_MS;
  }

  /** The first step that is not yet due at that time; before the start, the very first. */
  public long stepAfter(long timeMs) {
    return timeMs < startTimeMs ? 0 : (timeMs - startTimeMs) / FRAME_MS + 2;
  }

  public long accepted() {
    return accepted;
  }

  public long rejected(Reason reason) {
    return rejected.getOrDefault(reason.key(), 0L);
  }

  public long heldBytes() {
    return held.bytes();
  }
}
