package io.chipstream.jobs.source;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Lets a log line through ever more rarely: the pause doubles each time, up to a limit. */
final class Throttle {
  private final long firstNanos;
  private final long longestNanos;
  private long pauseNanos;
  private long nextNanos;

  /** The first line may pass after {@code first}. */
  Throttle(Duration first, Duration longest) {
    firstNanos = first.toNanos();
    longestNanos = longest.toNanos();
    restart();
  }

  void restart() {
    pauseNanos = firstNanos;
    nextNanos = System.nanoTime() + firstNanos;
  }

  boolean due() {
    long now = System.nanoTime();
    if (now - nextNanos < 0) {
      return false;
    }
    pauseNanos = Math.min(longestNanos, Math.max(2 * pauseNanos, TimeUnit.SECONDS.toNanos(10)));
    nextNanos = now + pauseNanos;
    return true;
  }
}
