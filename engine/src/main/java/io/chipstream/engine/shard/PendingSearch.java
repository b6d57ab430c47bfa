package io.chipstream.engine.shard;

import io.chipstream.phy.propagation.Workers;
import java.util.concurrent.CompletableFuture;

/** A receiver's window whose search may still be under way, on another thread. */
public final class PendingSearch {
  private final String receiver;
  private final CompletableFuture<SearchWindow> result;

  PendingSearch(String receiver, CompletableFuture<SearchWindow> result) {
    this.receiver = receiver;
    this.result = result;
  }

  public String receiver() {
    return receiver;
  }

  public boolean isDone() {
    return result.isDone();
  }

  /** Waits for the result, or throws what the search threw. */
  public SearchWindow await() {
    return Workers.join(result);
  }

  /** Has the thread that ends the search run {@code action}, however it ends. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure is thrown by await.
  public void whenDone(Runnable action) {
    result.whenComplete((window, failure) -> action.run());
  }
}
