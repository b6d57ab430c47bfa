package io.chipstream.jobs.source;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.PartitionClock;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.jobs.kafka.Transactions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.IsolationLevel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds out how a restored run must go on so that each record shows once. It waits for the broker,
 * so it has a thread of its own, and the source emits nothing meanwhile.
 */
final class Restoration implements Callable<Restoration.Outcome> {
  private static final Logger LOG = LoggerFactory.getLogger(Restoration.class);
  private static final long PAUSE_MS = 20;

  /** A state without a fallback keeps one in this many, on the way to the records that it lost. */
  private static final int MOVES_A_CANDIDATE = 1000;

  /**
   * How the run goes on.
   *
   * @param remakeFrom the fallback's state, if what came after it must be made again
   */
  record Outcome(EarlierOutput earlier, Fallback fallback, Optional<SourceState> remakeFrom) {}

  private final SourceSetup setup;
  private final FrameSplit split;
  private final SourceState state;
  private final BooleanSupplier checkpointed;

  /** {@code checkpointed} tells whether a checkpoint has completed since the restore. */
  Restoration(
      SourceSetup setup, FrameSplit split, SourceState state, BooleanSupplier checkpointed) {
    this.setup = setup;
    this.split = split;
    this.state = state;
    this.checkpointed = checkpointed;
  }

  @Override
  public Outcome call() throws InterruptedException {
    try (KafkaAdmin admin = KafkaAdmin.connect(setup.endpoint())) {
      settle(admin.transactions());
      long sinceMs = split.fallback().map(Fallback::sinceMs).orElse(state.startTimeMs());
      EarlierOutput earlier = new EarlierOutput();
      Loss loss = new Loss(setup.plan().scenario(), state);
      try (OutputScan scan = new OutputScan(setup.endpoint(), state.runId(), sinceMs)) {
        scan.fill(earlier, loss);
        if (setup.settings().controlled()) {
          scan.fillAnswers(earlier, loss);
        }
      }
      Optional<Outcome> remade = loss.possible() ? remade(admin, earlier, loss) : Optional.empty();
      if (remade.isEmpty() && loss.certain()) {
        throw forGood(
            "%s, are gone: Kafka aborted their transaction, and they cannot be made again from what %s still holds"
                .formatted(loss, blocks()));
      }
      if (remade.isEmpty() && loss.possible()) {
        LOG.warn("{}, may be missing, and cannot be made again", loss);
      }
      if (!readable(admin, state)) {
        throw forGood(
            "blocks that the run has yet to read are gone from %s, for the frames from %d on: the topic was deleted, or its retention is too short"
                .formatted(blocks(), setup.clock(state).framesMade()));
      }
      return remade.orElseGet(
          () ->
              new Outcome(
                  earlier,
                  new Fallback(FrozenState.lean(state), sinceMs, List.of()),
                  Optional.empty()));
    }
  }

  /**
   * Waits until the run has no open transaction. Restored sinks commit or abort theirs before any
   * checkpoint can complete, so one that is open after that belongs to nobody: a sink spares every
   * id that its state lists, even if that was opened again, and after rescaling some ids have no
   * sink.
   */
  private void settle(Transactions transactions) throws InterruptedException {
    Set<String> runIds = Set.copyOf(List.of(state.runId(), setup.settings().runId()));
    while (true) {
      boolean sinksAreRestored = checkpointed.getAsBoolean();
      Set<Transactions.Open> open = transactions.open(runIds);
      if (open.isEmpty()) {
        return;
      }
      if (sinksAreRestored) {
        LOG.info("Aborting the transactions left from before the restore: {}", open);
        transactions.abort(open);
      }
      TimeUnit.MILLISECONDS.sleep(PAUSE_MS);
    }
  }

  private Optional<Outcome> remade(KafkaAdmin admin, EarlierOutput earlier, Loss loss)
      throws InterruptedException {
    Optional<Fallback> fallback =
        split.fallback().isPresent() ? split.fallback() : rebuiltFallback(admin, loss);
    if (fallback.isEmpty()) {
      return Optional.empty();
    }
    SourceState from = fallback.get().state().thaw();
    long firstEvent = from.events().controlOffset();
    boolean eventsGone =
        firstEvent < state.events().controlOffset()
            && firstEvent < admin.startOffsets(Topic.CONTROL)[0];
    if (eventsGone || !readable(admin, from)) {
      return Optional.empty();
    }
    LOG.info("Going back to step {}: Kafka has aborted {}", from.nextStep(), loss);
    return Optional.of(new Outcome(earlier, fallback.get(), Optional.of(from)));
  }

  /**
   * Release 0.1.0 stored no fallback. Under the input clock the run's own start serves, if reading
   * from there leads to the stored state.
   */
  private Optional<Fallback> rebuiltFallback(KafkaAdmin admin, Loss loss)
      throws InterruptedException {
    long[] starts = setup.settings().startOffsets();
    if (setup.settings().order() == InputOrder.LIVE || starts.length < state.partitions().size()) {
      return Optional.empty();
    }
    SourceState trial = state.atStart(starts);
    if (!readable(admin, trial)) {
      return Optional.empty();
    }
    FrozenState before = FrozenState.lean(trial);
    Outlet nowhere = new Outlet(state, new EarlierOutput(), 0, output -> {});
    try (Remake remake = new Remake(setup, trial, List.of(), state, () -> 0)) {
      long moves = 0;
      for (var at = remake.advance(nowhere);
          at != Remake.Progress.DONE;
          at = remake.advance(nowhere)) {
        if (at == Remake.Progress.WAITING) {
          TimeUnit.MILLISECONDS.sleep(1);
        } else if (++moves % MOVES_A_CANDIDATE == 0 && loss.liesAfter(trial)) {
          before = FrozenState.lean(trial);
        }
      }
    }
    return trial.hasCountsOf(state)
        ? Optional.of(new Fallback(before, state.startTimeMs(), List.of()))
        : Optional.empty();
  }

  /**
   * Whether the topic has all that a state has yet to read. If so, it gets its held blocks back.
   */
  private boolean readable(KafkaAdmin admin, SourceState from) {
    boolean same = split.blocksId().isEmpty() || split.blocksId().equals(setup.blocksId());
    long[] starts = admin.startOffsets(Topic.BLOCKS);
    long[] ends = admin.endOffsets(Topic.BLOCKS, IsolationLevel.READ_UNCOMMITTED);
    OffsetTest reaches =
        (partition, offset) ->
            partition < starts.length
                && (same || offset == 0)
                && starts[partition] <= offset
                && offset <= ends[partition];
    for (PartitionClock partition : from.partitions()) {
      if (!partition.ended() && !reaches.test(partition.number(), partition.nextOffset())) {
        return false;
      }
    }
    return from.references().stream()
            .allMatch(
                held ->
                    reaches.test(held.partition(), held.offset())
                        && reaches.test(held.partition(), held.offset() + 1))
        && HeldBlockReader.reclaim(setup, from);
  }

  private interface OffsetTest {
    boolean test(int partition, long offset);
  }

  private String blocks() {
    return setup.endpoint().topic(Topic.BLOCKS);
  }

  private static SuppressRestartsException forGood(String message) {
    return new SuppressRestartsException(new RunFailure(message));
  }
}
