package io.chipstream.jobs;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.jobs.identity.RunIdentity;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.scenario.RunLength;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.Encoding;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;

/**
 * What a job is to do, whoever submits it.
 *
 * @param frames the run's length, as {@link SourceSettings} takes it
 * @param follow whether the blocks topic is read as it grows
 * @param control whether events are read from the control topic
 * @param parallelism empty for one receiver group for each receiver, as far as there is room
 * @param blocksPartitions those of the blocks topic, if it is missing
 * @param runId empty for a new one
 */
public record JobConfig(
    Scenario scenario,
    long frames,
    boolean follow,
    boolean control,
    OptionalInt parallelism,
    From from,
    int blocksPartitions,
    Encoding encoding,
    Optional<SchemaRegistry> registry,
    Delivery delivery,
    int checkpointMs,
    Optional<String> runId) {
  static final int MOST_PARALLELISM = 4096;

  /** Where to start in the blocks topic. */
  public enum From {
    EARLIEST,
    LATEST;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean endless() {
    return frames == SourceSettings.ENDLESS;
  }

  /**
   * The scenario's warnings for this run.
   *
   * @param byBlocks the run's length if it goes to its last block
   */
  public List<String> warnings(RunLength byBlocks) {
    return scenario.warnings(
        frames == SourceSettings.TO_LAST_BLOCK ? byBlocks : RunLength.of(frames));
  }

  /** What a restore may not change, besides the scenario. */
  public RunIdentity identity(String topicPrefix) {
    return RunIdentity.NONE
        .with("--frames", frames)
        .with(RunIdentity.FOLLOW, follow)
        .with(RunIdentity.CONTROL, control)
        .with("--topic-prefix", topicPrefix)
        .with("--encoding", encoding)
        .with("--delivery", delivery);
  }

  /** The id that was asked for, or else a new one. */
  public String runIdOrNew() {
    DateTimeFormatter time =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-").withZone(ZoneOffset.UTC);
    return runId.orElse(time.format(Instant.now()) + UUID.randomUUID().toString().substring(0, 6));
  }

  /**
   * The parallelism that was asked for, or else one group for each receiver, up to {@code most}.
   */
  public int groups(int most) {
    return parallelism.orElse(Math.max(1, Math.min(most, scenario.receivers().size())));
  }

  /** The plan of {@link #groups}. Where those are fewer than {@code most}, the rest are threads. */
  public RunPlan plan(int most) {
    return new RunPlan(scenario, groups(most), parallelism.orElse(most));
  }
}
