package io.chipstream.engine.shard;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Where the threads of a {@link Crew} wait for each other. Unlike the JDK's barriers, it ignores
 * interrupts, and can be cancelled without failing a round that all have reached.
 */
final class Meeting {
  private final Lock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final int members;
  private long arrivals;
  private boolean cancelled;

  Meeting(int members) {
    this.members = members;
  }

  /** Returns once every member has called it as often. */
  void attend() {
    lock.lock();
    try {
      long complete = (arrivals / members + 1) * members;
      if (!cancelled && ++arrivals == complete) {
        changed.signalAll();
      }
      while (arrivals < complete) {
        if (cancelled) {
          throw new Crew.Disbanded();
        }
        changed.awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }

  void cancel() {
    lock.lock();
    try {
      cancelled = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
