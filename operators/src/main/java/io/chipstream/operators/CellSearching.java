package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.PendingSearch;
import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.engine.shard.SearchStage;
import io.chipstream.engine.shard.SearchWindow;
import io.chipstream.records.ResultRecords;
import io.chipstream.records.StreamPlace;
import io.chipstream.schemas.avro.CellSearchResult;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The function of {@link SearchOperator}, around {@link SearchStage}. */
@SuppressWarnings("NullAway.Init")
final class CellSearching extends ReceivingStage<CellSearchResult> {
  private final RunPlan plan;
  private transient PerShard<SearchStage> stages;
  private transient Counter cellsFound;
  private transient Deque<PendingSearch> pending;
  private transient Runnable wake;
  private transient String runId;

  CellSearching(RunPlan plan) {
    this.plan = plan;
  }

  /** Has it call {@code action}, on any thread, when a search beside the chain has ended. */
  void onSearchDone(Runnable action) {
    wake = action;
  }

  @Override
  void open(MetricGroup metrics) {
    pending = new ArrayDeque<>();
    stages = new PerShard<>(plan, SearchStage::new);
    cellsFound = metrics.counter("cellsFound");
  }

  @Override
  void begin(Step step) {
    runId = step.runId();
    stages.of(step).begin(step);
  }

  @Override
  void receive(ReceivedFrame frame) {
    SearchStage stage = stages.of(frame.step());
    stage
        .accept(frame)
        .ifPresent(
            search -> {
              pending.add(search);
              if (!search.isDone()) {
                search.whenDone(wake);
              }
            });
    helped(stage.takeSavedNanos());
    writeDone();
  }

  /** Writes results in order, up to the first search that is still under way. */
  void writeDone() {
    while (!pending.isEmpty() && pending.element().isDone()) {
      writeNext();
    }
  }

  /** Waits for every search, and writes its result. */
  void writeAll() {
    while (!pending.isEmpty()) {
      writeNext();
    }
  }

  private void writeNext() {
    PendingSearch search = pending.remove();
    SearchWindow window = search.await();
    cellsFound.inc(window.cells().size());
    write(ResultRecords.search(runId, search.receiver(), window), StreamPlace::of);
  }

  @Override
  public void close() {
    if (stages != null) {
      stages.all().forEach(SearchStage::close);
    }
  }
}
