package io.chipstream.engine.plan;

import io.chipstream.input.Fingerprint;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What every host starts from: the scenario, and how its receivers are shared out. Between JVMs it
 * travels as the scenario's text, which each JVM reads once.
 */
public final class RunPlan implements Serializable {
  private static final Map<String, WeakReference<Scenario>> READ = new WeakHashMap<>();

  private final String scenarioText;
  private final String writtenText;
  private final boolean migrated;
  private final int shardCount;
  private final int threads;
  private transient @Nullable RunPlan ofFirstRelease;
  private transient @Nullable Scenario scenario;
  private transient @Nullable List<ShardPlan> shards;
  private transient @Nullable Audience audience;

  public RunPlan(Scenario scenario, int shardCount) {
    this(scenario, shardCount, shardCount);
  }

  /** The shards have so many threads in all, or one each if that is more. */
  public RunPlan(Scenario scenario, int shardCount, int threads) {
    this(scenario, shardCount, threads, false);
  }

  private RunPlan(Scenario scenario, int shardCount, int threads, boolean migrated) {
    this.threads = threads;
    this.scenarioText = scenario.text();
    this.writtenText = scenario.writtenText();
    this.migrated = migrated;
    this.shardCount = shardCount;
    this.scenario = scenario;
    synchronized (READ) {
      READ.put(scenarioText, new WeakReference<>(scenario));
    }
  }

  /**
   * A plan for this JVM alone, of just what a scenario's scores need: no samples, and no search.
   */
  public static RunPlan ofScores(Scenario scenario, int mostShards) {
    List<Receiver> decoding =
        scenario.receivers().stream()
            .filter(receiver -> !receiver.decode().isEmpty())
            .map(
                r ->
                    new Receiver(
                        r.radio(),
                        false,
                        r.format(),
                        r.fullScaleDbm(),
                        Optional.empty(),
                        r.decode()))
            .toList();
    RunPlan plan = new RunPlan(scenario, Math.max(1, Math.min(mostShards, decoding.size())));
    plan.shards = Sharing.share(scenario, decoding, plan.shardCount, plan.threads);
    return plan;
  }

  public String scenarioText() {
    return scenarioText;
  }

  /**
   * The plan with which to go on from a checkpoint, if that is of this scenario. Only the source
   * sees a checkpoint, and only once the job runs, so each {@link Step} passes its choice on.
   */
  public Optional<RunPlan> resuming(String scenarioDigest) {
    if (scenarioDigest.equals(Fingerprint.of(scenarioText))) {
      return Optional.of(this);
    }
    return scenarioDigest.equals(Fingerprint.of(writtenText))
        ? Optional.of(ofFirstRelease())
        : Optional.empty();
  }

  /** Whether its scenario has the planned values of release 0.1.0, with which its run began. */
  public boolean migrated() {
    return migrated;
  }

  /** The plan that a step is of. */
  private RunPlan of(Step step) {
    return step.migrated() ? ofFirstRelease() : this;
  }

  /** The plan of the shard that a step is for. */
  public ShardPlan shardOf(Step step) {
    return shardsOf(step).get(step.shard());
  }

  /** The plans of all the shards that make a step's frame. */
  public List<ShardPlan> shardsOf(Step step) {
    return of(step).shards();
  }

  /** Cuts a step for {@link Step#EVERY_SHARD} into one for each, with just what that one needs. */
  public List<Step> split(Step whole) {
    return of(whole).audience().split(whole);
  }

  /** One shard's part of such a step. */
  public Step part(Step whole, int shard) {
    return of(whole).audience().part(whole, shard);
  }

  /** Whether the shards need so much of every step that sending it whole costs less than parts. */
  public boolean sendsWholeSteps() {
    return audience().needsMost();
  }

  private Audience audience() {
    if (audience == null) {
      audience = new Audience(shards());
    }
    return audience;
  }

  private RunPlan ofFirstRelease() {
    if (ofFirstRelease == null) {
      Scenario released = ScenarioReader.ofRun(writtenText);
      ofFirstRelease =
          released.equals(scenario()) ? this : new RunPlan(released, shardCount, threads, true);
    }
    return ofFirstRelease;
  }

  public Scenario scenario() {
    if (scenario == null) {
      scenario = read(scenarioText);
    }
    return scenario;
  }

  public int shardCount() {
    return shardCount;
  }

  public List<ShardPlan> shards() {
    if (shards == null) {
      shards = Sharing.share(scenario(), scenario().receivers(), shardCount, threads);
    }
    return shards;
  }

  private static Scenario read(String text) {
    synchronized (READ) {
      WeakReference<Scenario> known = READ.get(text);
      Scenario scenario = known == null ? null : known.get();
      if (scenario == null) {
        scenario = ScenarioReader.parse(text);
        READ.put(text, new WeakReference<>(scenario));
      }
      return scenario;
    }
  }
}
