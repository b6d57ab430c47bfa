package io.chipstream.operators;

import io.chipstream.phy.search.Detection;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.WindowedSearch;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.avro.CellSearchResult;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.Collector;

/** Searches each receiver's windows for cells. The searcher sees the samples, not the scenario. */
@SuppressWarnings("NullAway.Init")
public final class CellSearching extends Stage<ReceiveEvent, CellSearchResult> {
  private final RunPlan plan;
  private transient Map<String, WindowedSearch> searches;
  private transient Counter cellsFound;

  public CellSearching(RunPlan plan) {
    this.plan = plan;
  }

  @Override
  void open(MetricGroup metrics) {
    searches = new HashMap<>();
    cellsFound = metrics.counter("cellsFound");
  }

  @Override
  public void processElement(ReceiveEvent event, Context context, Collector<CellSearchResult> out) {
    if (!(event instanceof ReceiveEvent.Samples frame) || frame.receiver().search().isEmpty()) {
      return;
    }
    SearchSetup setup = frame.receiver().search().get();
    long start = System.nanoTime();
    Optional<List<Detection>> cells =
        searches
            .computeIfAbsent(frame.receiverId(), id -> newSearch(frame.receiver(), setup))
            .accept(frame.frame(), frame.asRecorded());
    worked(start);
    if (cells.isPresent() && !event.step().replay()) {
      cellsFound.inc(cells.get().size());
      long first = setup.windowEndingAt(frame.frame()).orElseThrow();
      out.collect(
          SearchResults.toRecord(
              event.step().runId(), frame.receiverId(), first, setup.windowFrames(), cells.get()));
    }
  }

  private WindowedSearch newSearch(Receiver receiver, SearchSetup setup) {
    Scenario scenario = plan.scenario();
    return new WindowedSearch(
        scenario.air(), scenario.tables(), receiver.radio().samplesPerChip(), setup);
  }
}
