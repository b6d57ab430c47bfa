package io.chipstream.operators;

import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.shard.Crew;
import io.chipstream.engine.shard.Seat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.api.common.JobID;
import org.jspecify.annotations.Nullable;

/**
 * The subtasks of one attempt at a job that Flink has put in this JVM. They become a {@link Crew}
 * when the first of them gets a step. Any that come later gather anew, which costs only time.
 */
final class Gathering {
  private record Attempt(JobID job, int number) {}

  /** Those that still take members. It is also the lock of every gathering. */
  private static final Map<Attempt, Gathering> OPEN = new HashMap<>();

  private final Attempt attempt;
  private final Set<Integer> shards = new TreeSet<>();
  private @Nullable Crew crew;

  private Gathering(Attempt attempt) {
    this.attempt = attempt;
  }

  static Gathering join(JobID job, int attemptNumber, int shard) {
    Attempt attempt = new Attempt(job, attemptNumber);
    synchronized (OPEN) {
      Gathering open = OPEN.get(attempt);
      // A new JobManager counts attempts from 0 again, so the same shard may come twice.
      if (open == null || open.shards.contains(shard)) {
        open = new Gathering(attempt);
        OPEN.put(attempt, open);
      }
      open.shards.add(shard);
      return open;
    }
  }

  Seat seat(List<ShardPlan> plans, int shard) {
    synchronized (OPEN) {
      if (crew == null) {
        OPEN.remove(attempt, this);
        crew = new Crew(plans, shards);
      }
      return crew.seat(shard);
    }
  }

  void leave(int shard) {
    synchronized (OPEN) {
      if (crew != null) {
        crew.leave(shard);
      } else if (shards.remove(shard) && shards.isEmpty()) {
        OPEN.remove(attempt, this);
      }
    }
  }
}
