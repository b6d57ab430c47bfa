package io.chipstream.engine.shard;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.phy.propagation.ChipStore;
import io.chipstream.phy.propagation.Workers;
import java.util.function.Predicate;

/** A shard's place in its {@link Crew}, and its threads. Its coding and propagation use one. */
public final class Seat implements AutoCloseable {
  private final Predicate<String> makes;
  private final ChipStore store;
  private final Meeting meeting;
  private final Workers workers;
  private long waitedNanos;

  Seat(ShardPlan plan, Predicate<String> makes, ChipStore store, Meeting meeting) {
    this.makes = makes;
    this.store = store;
    this.meeting = meeting;
    workers = new Workers(Math.min(plan.threads(), Runtime.getRuntime().availableProcessors()));
  }

  /** That of a shard which makes all that it hears. */
  public static Seat alone(ShardPlan plan) {
    return new Seat(plan, transmitter -> true, new ChipStore(0), new Meeting(1));
  }

  boolean makes(String transmitter) {
    return makes.test(transmitter);
  }

  ChipStore store() {
    return store;
  }

  Workers workers() {
    return workers;
  }

  public boolean hasOneThread() {
    return workers.count() == 1;
  }

  /** Waits until the rest of the crew has come as far. */
  void meet() {
    long start = System.nanoTime();
    meeting.attend();
    waitedNanos += System.nanoTime() - start;
  }

  /** How long it has waited for the others in all. */
  public long waitedNanos() {
    return waitedNanos;
  }

  @Override
  public void close() {
    workers.close();
  }
}
