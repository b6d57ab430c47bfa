package io.chipstream.phy.propagation;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntConsumer;

/** A fixed number of threads that work side by side. The first is the caller's own. */
public final class Workers implements AutoCloseable {
  private final int count;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(daemons("chipstream-shard"));

  public Workers(int count) {
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** Gives each its number, and returns or throws only once all have ended. */
  public void run(IntConsumer work) {
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int worker = 1; worker < count; worker++) {
      int number = worker;
      others.add(CompletableFuture.runAsync(() -> work.accept(number), threads));
    }
    try {
      work.accept(0);
    } finally {
      others.forEach(other -> other.exceptionally(thrownBelow -> null).join());
    }
    others.forEach(Workers::join);
  }

  /** Makes threads that keep no JVM alive. */
  public static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Waits for another thread's work, and throws what that threw. */
  public static <T> T join(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
