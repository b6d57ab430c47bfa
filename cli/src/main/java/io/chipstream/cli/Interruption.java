package io.chipstream.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request that the command can answer in good order. The JVM stays
 * until the command closes this, or a minute has passed.
 */
public final class Interruption implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook;

  private Interruption(Runnable onRequest) {
    hook =
        new Thread(
            () -> {
              requested.countDown();
              onRequest.run();
              await(closed, PATIENCE);
            },
            "interruption");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public static Interruption watch() {
    return new Interruption(() -> {});
  }

  /** Also calls {@code onRequest}, on another thread. */
  public static Interruption watch(Runnable onRequest) {
    return new Interruption(onRequest);
  }

  public boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits up to {@code time} for the request, and tells whether it came. */
  public boolean await(Duration time) {
    return await(requested, time);
  }

  private static boolean await(CountDownLatch latch, Duration time) {
    try {
      return latch.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  @Override
  public void close() {
    closed.countDown();
    if (!requested()) {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }
}
