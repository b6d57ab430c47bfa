package io.chipstream.testbed.run;

import io.chipstream.phy.propagation.Workers;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** One task on a thread of its own. Closing waits for it, and throws what it threw. */
public final class SideTask implements Executor, AutoCloseable {
  private final String name;
  private volatile CompletableFuture<Void> running = CompletableFuture.completedFuture(null);

  SideTask(String name) {
    this.name = name;
  }

  @Override
  public void execute(Runnable task) {
    running = CompletableFuture.runAsync(task, work -> new Thread(work, name).start());
  }

  @Override
  public void close() {
    Workers.join(running);
  }
}
