package io.chipstream.testbed.run;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.propagation.Workers;
import io.chipstream.testbed.local.LocalFlink;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.flink.configuration.Configuration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A run's Flink, which starts while the broker does, and stops while the last files are written.
 */
final class EarlyFlink implements AutoCloseable {
  private static final Executor OWN_THREAD = task -> new Thread(task, "local-flink").start();

  private final CompletableFuture<LocalFlink> started;
  private @Nullable CompletableFuture<Void> stopped;

  EarlyFlink(Path scratch, int slots) {
    // SLF4J warns if a second thread logs while the first still sets it up.
    LoggerFactory.getILoggerFactory();
    started =
        CompletableFuture.supplyAsync(
            () -> LocalFlink.start(scratch, slots, new Configuration()), OWN_THREAD);
  }

  /** Waits until it has started. */
  LocalFlink get() {
    return Workers.join(started);
  }

  /** Begins to stop it. One that did not start needs no stopping. */
  void release() {
    if (stopped == null) {
      stopped =
          started.handleAsync(
              (flink, reportedByGet) -> {
                if (flink != null) {
                  flink.close();
                }
                return null;
              },
              OWN_THREAD);
    }
  }

  @Override
  public void close() {
    release();
    requireNonNull(stopped).join();
  }
}
