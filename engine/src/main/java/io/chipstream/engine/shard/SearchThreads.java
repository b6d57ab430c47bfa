package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.phy.search.Detection;
import io.chipstream.phy.search.GatheredWindow;
import io.chipstream.phy.search.SearchPool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;

/** Searches a shard's windows beside its other work. One thread hands them in. */
final class SearchThreads implements AutoCloseable {
  private final int count;
  private final ExecutorService threads;
  private final ThreadLocal<SearchPool> pools;
  private final Deque<PendingSearch> latest = new ArrayDeque<>();
  private final LongAdder savedNanos = new LongAdder();

  SearchThreads(ShardPlan plan, int count) {
    this.count = count;
    threads = Executors.newFixedThreadPool(count, Workers.daemons("chipstream-search"));
    pools = ThreadLocal.withInitial(() -> new SearchPool(plan.air(), plan.tables()));
  }

  /** Waits if every thread is busy and a window is queued, which bounds the samples held. */
  PendingSearch start(String receiver, GatheredWindow lent) {
    if (latest.size() > count) {
      long start = System.nanoTime();
      latest.remove().await();
      savedNanos.add(start - System.nanoTime());
    }
    GatheredWindow window = lent.kept();
    PendingSearch pending =
        new PendingSearch(receiver, CompletableFuture.supplyAsync(() -> search(window), threads));
    latest.add(pending);
    return pending;
  }

  private SearchWindow search(GatheredWindow window) {
    long start = System.nanoTime();
    List<Detection> cells = pools.get().search(window);
    savedNanos.add(System.nanoTime() - start);
    return SearchWindow.of(window, cells);
  }

  long takeSavedNanos() {
    return savedNanos.sumThenReset();
  }

  @Override
  public void close() {
    // Searches in hand still end, since a caller may hold their frames.
    threads.shutdown();
  }
}
