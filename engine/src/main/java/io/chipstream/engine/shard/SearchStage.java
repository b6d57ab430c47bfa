package io.chipstream.engine.shard;

import io.chipstream.engine.plan.Step;
import io.chipstream.phy.search.SearchPool;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.WindowedSearch;
import io.chipstream.scenario.Receiver;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Searches each receiver's windows for cells. The searcher sees the samples, not the scenario. */
public final class SearchStage {
  private final SteeredPlan steered;
  private final SearchPool pool;
  private final Map<String, WindowedSearch> searches = new HashMap<>();

  public SearchStage(SteeredPlan steered) {
    this.steered = steered;
    this.pool = new SearchPool(steered.own().air(), steered.own().tables());
  }

  /** Takes in a step's events, before any of its frames is accepted. */
  public void begin(Step step) {
    steered.follow(step);
  }

  /** Returns the window that ends with this frame, if one does and the step is no replay. */
  public Optional<SearchWindow> accept(ReceivedFrame frame) {
    Receiver receiver = frame.receiver();
    if (receiver.search().filter(setup -> setup.covers(frame.frame())).isEmpty()) {
      return Optional.empty();
    }
    SearchSetup setup = receiver.search().get();
    int samplesPerChip = receiver.radio().samplesPerChip();
    int length = setup.windowFrames();
    WindowedSearch search =
        searches.computeIfAbsent(
            receiver.id(),
            id -> new WindowedSearch(pool, samplesPerChip, setup, frame.elements().size()));
    if (setup.windowEndingAt(frame.frame()).isPresent()) {
      search.tune(steered.tuning(steered.receiver(receiver.id()), frame.frame()));
    }
    return search
        .accept(frame.frame(), frame.asRecorded())
        .filter(cells -> !frame.step().replay())
        .map(cells -> new SearchWindow(frame.frame() - length + 1, length, cells));
  }
}
