package io.chipstream.engine.shard;

import io.chipstream.engine.plan.Step;
import io.chipstream.phy.search.GatheredWindow;
import io.chipstream.phy.search.SearchPool;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.WindowedSearch;
import io.chipstream.scenario.Receiver;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Searches each receiver's windows for cells. The searcher sees the samples, not the scenario. */
public final class SearchStage implements AutoCloseable {
  private final SteeredPlan steered;
  private final SearchPool pool;
  private final Optional<SearchThreads> threads;
  private final Map<String, WindowedSearch> searches = new HashMap<>();

  public SearchStage(SteeredPlan steered) {
    this.steered = steered;
    this.pool = new SearchPool(steered.own().air(), steered.own().tables());
    int count =
        Math.min(steered.own().searchThreads(), Runtime.getRuntime().availableProcessors() - 1);
    threads = count == 0 ? Optional.empty() : Optional.of(new SearchThreads(steered.own(), count));
  }

  /** Takes in a step's events, before any of its frames is accepted. */
  public void begin(Step step) {
    steered.follow(step);
  }

  /**
   * Returns the search of the window that ends with this frame, if one does and the step is no
   * replay.
   */
  public Optional<PendingSearch> accept(ReceivedFrame frame) {
    Receiver receiver = frame.receiver();
    if (receiver.search().filter(setup -> setup.covers(frame.frame())).isEmpty()) {
      return Optional.empty();
    }
    SearchSetup setup = receiver.search().get();
    int samplesPerChip = receiver.radio().samplesPerChip();

    WindowedSearch search =
        searches.computeIfAbsent(
            receiver.id(),
            id -> new WindowedSearch(pool, samplesPerChip, setup, frame.elements().size()));
    if (setup.windowEndingAt(frame.frame()).isPresent()) {
      search.tune(steered.tuning(steered.receiver(receiver.id()), frame.frame()));
    }
    return search
        .gather(frame.frame(), frame.asRecorded())
        .filter(window -> !frame.step().replay())
        .map(window -> start(receiver.id(), search, window));
  }

  private PendingSearch start(String receiver, WindowedSearch search, GatheredWindow window) {
    if (threads.isPresent()) {
      return threads.get().start(receiver, window);
    }
    SearchWindow found = SearchWindow.of(window, search.search(window));
    return new PendingSearch(receiver, CompletableFuture.completedFuture(found));
  }

  /** The time that its own threads have searched since the last call, less the waits for them. */
  public long takeSavedNanos() {
    return threads.map(SearchThreads::takeSavedNanos).orElse(0L);
  }

  @Override
  public void close() {
    threads.ifPresent(SearchThreads::close);
  }
}
