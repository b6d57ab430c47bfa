package io.chipstream.cli;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;
import sun.misc.Signal;

/**
 * Turns Ctrl-C, SIGTERM and SIGHUP into a request that a command can answer in good order. A second
 * signal ends the process at once. A shutdown hook would not do: Flink's own hooks would take the
 * cluster apart while the job was still stopping.
 */
public final class Interruption implements AutoCloseable {
  private static final int SIGNAL_STATUS_BASE = 128;
  private static final Set<Interruption> WATCHING = ConcurrentHashMap.newKeySet();

  static {
    for (String name : List.of("INT", "TERM", "HUP")) {
      try {
        Signal.handle(new Signal(name), Interruption::signalled);
      } catch (IllegalArgumentException e) {
        LoggerFactory.getLogger(Interruption.class).debug("This system has no SIG{}", name, e);
      }
    }
  }

  private final CountDownLatch requested = new CountDownLatch(1);

  private Interruption() {}

  public static Interruption watch() {
    Interruption interruption = new Interruption();
    WATCHING.add(interruption);
    return interruption;
  }

  private static void signalled(Signal signal) {
    if (WATCHING.stream().allMatch(Interruption::requested)) {
      System.exit(SIGNAL_STATUS_BASE + signal.getNumber());
    }
    WATCHING.forEach(interruption -> interruption.requested.countDown());
  }

  public boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits up to {@code time} for the request, and tells whether it came. An interrupt is one. */
  public boolean await(Duration time) {
    try {
      return requested.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      requested.countDown();
      return true;
    }
  }

  @Override
  public void close() {
    WATCHING.remove(this);
  }
}
