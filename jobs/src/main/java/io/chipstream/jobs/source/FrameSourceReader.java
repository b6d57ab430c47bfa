package io.chipstream.jobs.source;

import io.chipstream.engine.clock.FrameClock;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.identity.RunIdentity;
import io.chipstream.jobs.identity.RunIds;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.operators.source.SourceOutput;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.records.RunRecords;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Drives a {@link FrameClock} from Kafka and the wall clock. A call emits at most one frame and
 * never blocks, so a checkpoint can start between any two frames.
 *
 * <p>A restored run first waits for its {@link Restoration}, and may then have a {@link Remake} to
 * do. Until both are over, its checkpoints store again what it was restored from.
 */
// Flink calls addSplits with any restored state, then start, and then the rest.
@SuppressWarnings("NullAway.Init")
final class FrameSourceReader implements SourceReader<SourceOutput, FrameSplit> {
  private static final long IDLE_MS = 2;

  /** Half of the lead by which a wall-clock run must know the topic. */
  private static final Duration LIVE_WATCH = Duration.ofMillis(20);

  private static final Duration CALM_WATCH = Duration.ofSeconds(1);

  private final RunIdentity identity;
  private final Hosting hosting;
  private final SourceReaderContext context;
  private SourceSetup setup;
  private SourceState state;
  private TopicWatch watch;
  private SourceMonitor monitor;
  private @Nullable FrameSplit restored;
  private @Nullable FutureTask<Restoration.Outcome> restoration;
  private @Nullable Remake remake;
  private EarlierOutput earlier = new EarlierOutput();
  private Fallbacks fallbacks;
  private FrameClock clock;
  private Intake intake;
  private StreamIntake streams;
  private ControlIntake control;
  private Outlet outlet;
  private volatile boolean checkpointed;

  FrameSourceReader(
      SourceSetup setup, RunIdentity identity, Hosting hosting, SourceReaderContext context) {
    this.setup = setup;
    this.identity = identity;
    this.hosting = hosting;
    this.context = context;
  }

  @Override
  public void addSplits(List<FrameSplit> splits) {
    FrameSplit split = splits.get(0);
    restored = split;
    try {
      state = split.state().thaw();
      RunPlan plan =
          state
              .planFrom(setup.plan())
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "the checkpoint is of another scenario; restore it with the one that it was run with"));
      setup = setup.with(plan);
      identity.requireSameAs(
          split.identity().equals(RunIdentity.NONE) ? shownBy(state) : split.identity());
    } catch (BadInputException | RunFailure e) {
      throw new SuppressRestartsException(e);
    }
  }

  /** Release 0.1.0 stored no arguments, but its input has no end only if it was followed. */
  private RunIdentity shownBy(SourceState released) {
    boolean followed = released.partitions().get(0).endOffset() == SourceSettings.ENDLESS;
    RunIdentity shown = RunIdentity.NONE.with(RunIdentity.CONTROL, false);
    return wallClock() ? shown : shown.with(RunIdentity.FOLLOW, followed);
  }

  private boolean wallClock() {
    return setup.plan().scenario().wallClock();
  }

  @Override
  public void start() {
    if (restored == null) {
      requireNewId();
      long now = System.currentTimeMillis();
      state = setup.initialState(now);
      fallbacks = new Fallbacks(new Fallback(FrozenState.lean(state), now, List.of()));
    }
    clock = setup.clock(state);
    monitor =
        new SourceMonitor(
            context.metricGroup(), state, clock, setup.endpoint().topic(Topic.BLOCKS));
    watch =
        TopicWatch.start(
            setup, wallClock() ? LIVE_WATCH : CALM_WATCH, context::sendSourceEventToCoordinator);
    if (restored != null) {
      restoration = new FutureTask<>(new Restoration(setup, restored, state, () -> checkpointed));
      Workers.daemons("restoration").newThread(restoration).start();
    }
  }

  private void requireNewId() {
    try {
      if (hosting.checksRunId()) {
        RunIds.requireUnused(setup.endpoint(), setup.settings().runId());
      }
    } catch (BadInputException e) {
      throw new SuppressRestartsException(e);
    }
  }

  @Override
  public InputStatus pollNext(ReaderOutput<SourceOutput> out) throws Exception {
    if (outlet == null) {
      // Until the start time is stored, a restart would put blocks into other frames.
      if (restoration == null ? wallClock() && !checkpointed : !restoration.isDone()) {
        return InputStatus.NOTHING_AVAILABLE;
      }
      open(out);
    }
    return remake != null ? remake(remake) : advance(out);
  }

  private void open(ReaderOutput<SourceOutput> out) throws Exception {
    if (restoration != null) {
      Restoration.Outcome outcome = outcomeOf(restoration);
      earlier = outcome.earlier();
      fallbacks = new Fallbacks(outcome.fallback());
      remake =
          outcome
              .remakeFrom()
              .map(
                  from ->
                      new Remake(
                          setup, from, outcome.fallback().journal(), state, watch::streamsEnd))
              .orElse(null);
    }
    outlet = new Outlet(state, earlier, state.nextStep(), out::collect);
    streams = new StreamIntake(setup, state, clock, watch::streamsEnd, hosting.gate());
    control = new ControlIntake(setup, state, clock);
    hosting.gate().streamed(state.streamCounts());
    intake =
        new Intake(
            setup, state, clock, watch, monitor, fallbacks.journal(), earlier.unwrittenStep());
    out.collect(
        new SourceOutput.Progress(
            new RunNews.Opened(
                state.runId(),
                state.startTimeMs(),
                setup.plan().scenarioText(),
                earlier.fateOf(RunRecords.STARTED),
                earlier.fateOf(RunRecords.FINISHED))));
  }

  private static Restoration.Outcome outcomeOf(FutureTask<Restoration.Outcome> task)
      throws Exception {
    try {
      return task.get();
    } catch (ExecutionException e) {
      ExceptionUtils.rethrowException(e.getCause());
      throw e;
    }
  }

  private InputStatus remake(Remake going) {
    Remake.Progress progress = going.advance(outlet);
    if (progress == Remake.Progress.DONE) {
      going.close();
      remake = null;
      clock.skipReplay();
    }
    return progress == Remake.Progress.WAITING
        ? InputStatus.NOTHING_AVAILABLE
        : InputStatus.MORE_AVAILABLE;
  }

  private InputStatus advance(ReaderOutput<SourceOutput> out) {
    boolean steered = control.read(outlet, fallbacks.journal(), earlier.unwrittenStep());
    Intake.Status status = intake.read(outlet);
    // A run may be stopped before its next frame, and must have counted these records by then.
    if (intake.tookRecords()) {
      out.collect(progress());
    }
    if (status != Intake.Status.READY || !control.hasRead(watch.controlEnd())) {
      return steered || status == Intake.Status.READING
          ? InputStatus.MORE_AVAILABLE
          : InputStatus.NOTHING_AVAILABLE;
    }
    if (clock.complete() || clock.framesMade() >= earlier.endFrames()) {
      out.collect(progress());
      return InputStatus.END_OF_INPUT;
    }
    if (!hosting.gate().admits(clock.framesMade())) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    if (wallClock() && !clock.replaying()) {
      monitor.lagging(System.currentTimeMillis() - state.dueMs(state.nextStep()));
    }
    if (!streams.step(outlet)) {
      return InputStatus.NOTHING_AVAILABLE;
    }
    hosting.gate().streamed(state.streamCounts());
    out.collect(progress());
    monitor.stepped();
    return InputStatus.MORE_AVAILABLE;
  }

  private SourceOutput progress() {
    return new SourceOutput.Progress(new RunNews.Advanced(clock.framesMade(), clock.counts()));
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return new CompletableFuture<Void>().completeOnTimeout(null, IDLE_MS, TimeUnit.MILLISECONDS);
  }

  @Override
  public List<FrameSplit> snapshotState(long checkpointId) {
    if (restored != null && (outlet == null || remake != null)) {
      return List.of(restored);
    }
    FrozenState lean = FrozenState.lean(state);
    boolean whole = hosting.roomyStorage() && state.heldBytes() > FrozenState.LEAN_HELD_BYTES;
    boolean skipping = earlier.reachesPast(state, clock.framesMade());
    return List.of(
        new FrameSplit(
            identity,
            whole ? FrozenState.of(state, Long.MAX_VALUE) : lean,
            setup.blocksId(),
            Optional.of(fallbacks.taken(checkpointId, lean, skipping))));
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    checkpointed = true;
    if (fallbacks != null) {
      fallbacks.completed(checkpointId);
    }
  }

  @Override
  public void notifyCheckpointAborted(long checkpointId) {
    if (fallbacks != null) {
      fallbacks.aborted(checkpointId);
    }
  }

  @Override
  public void notifyNoMoreSplits() {}

  @Override
  public void close() {
    if (restoration != null) {
      restoration.cancel(true);
    }
    IOUtils.closeAllQuietly(watch, remake, intake, streams, control, clock);
  }
}
