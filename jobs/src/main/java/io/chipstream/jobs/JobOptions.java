package io.chipstream.jobs;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.JobConfig.From;
import io.chipstream.jobs.registry.SchemaRegistry;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.Encoding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that {@code chipstream run} and the cluster jar share. */
public final class JobOptions {
  private static final Pattern RUN_ID = Pattern.compile("[\\p{L}\\p{N}._:-]{1,100}");

  private static final int MOST_PARTITIONS = 1024;

  /** As for the scenario's {@code frames}. This is about 30 years. */
  static final long MOST_FRAMES = 100_000_000_000L;

  @Parameters(index = "0", paramLabel = "SCENARIO", description = "The scenario, YAML or JSON.")
  private Path scenario;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "Overrides a scenario value, as in receivers.probe.noise_dbm=-90.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--frames", paramLabel = "N", description = "How many frames of 10 ms to make.")
  private @Nullable Long frames;

  @Option(
      names = "--parallelism",
      paramLabel = "P",
      description = "How many receiver groups work side by side. It changes no sample.")
  private @Nullable Integer parallelism;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--follow",
      description = "Goes on reading the blocks topic, without end unless --frames is given.")
  private boolean follow;

  @Option(names = "--control", description = "Takes events from the control topic while it runs.")
  private boolean control;

  @Option(
      names = "--from",
      paramLabel = "earliest|latest",
      description = "Where to start in the blocks topic (default: ${DEFAULT-VALUE}).")
  private From from = From.EARLIEST;

  @Option(
      names = "--blocks-partitions",
      paramLabel = "N",
      description =
          "The partitions of the blocks topic, if it is missing (default: ${DEFAULT-VALUE}).")
  private int blocksPartitions = 1;

  @Option(
      names = "--encoding",
      paramLabel = "single-object|binary|confluent",
      description = "The Avro encoding of output records (default: ${DEFAULT-VALUE}).")
  private Encoding encoding = Encoding.SINGLE_OBJECT;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "The registry for --encoding confluent, and for blocks that are framed so.")
  private @Nullable String registry;

  @Option(
      names = "--delivery",
      paramLabel = "exactly-once|at-least-once",
      description = "Whether output shows at the next checkpoint (default) or at once.")
  private Delivery delivery = Delivery.EXACTLY_ONCE;

  @Option(
      names = "--checkpoint-ms",
      paramLabel = "MS",
      description = "The time between checkpoints (default: 1000, or 100 with clock: wall).")
  private @Nullable Integer checkpointMs;

  @Option(
      names = "--run-id",
      paramLabel = "ID",
      description = "The id in every output record (default: the time and a random part).")
  private @Nullable String runId;

  /**
   * Checks the arguments, then reads the scenario.
   *
   * @param restoring whether the run goes on from a checkpoint
   */
  public Scenario readScenario(boolean restoring) {
    requireRange("--frames", frames, 1, MOST_FRAMES);
    requireRange("--parallelism", parallelism, 1, JobConfig.MOST_PARALLELISM);
    requireRange("--blocks-partitions", blocksPartitions, 1, MOST_PARTITIONS);
    requireRange("--checkpoint-ms", checkpointMs, 10, Integer.MAX_VALUE);
    if (runId != null && !RUN_ID.matcher(runId).matches()) {
      throw new BadInputException(
          "--run-id " + runId + ": expected 1 to 100 letters, digits, '.', '_', ':' and '-'");
    }
    return restoring
        ? ScenarioReader.readToRestore(scenario, overrides)
        : ScenarioReader.read(scenario, overrides);
  }

  /** The job that the arguments ask for, with the scenario that they name. */
  public JobConfig config(Scenario read) {
    return new JobConfig(
        read,
        frames(read),
        follow,
        control,
        parallelism == null ? OptionalInt.empty() : OptionalInt.of(parallelism),
        from,
        blocksPartitions,
        encoding,
        registry(),
        delivery,
        Objects.requireNonNullElse(checkpointMs, read.wallClock() ? 100 : 1000),
        Optional.ofNullable(runId));
  }

  private Optional<SchemaRegistry> registry() {
    if (registry == null && encoding == Encoding.CONFLUENT) {
      throw new BadInputException(
          "--encoding confluent needs --schema-registry URL, where the schemas get their ids");
    }
    return Optional.ofNullable(registry).map(kafka::registry);
  }

  static void requireRange(String flag, @Nullable Number value, long least, long most) {
    if (value != null && (value.longValue() < least || value.longValue() > most)) {
      throw new BadInputException("%s %s: expected %d to %d".formatted(flag, value, least, most));
    }
  }

  /** For an option that implies {@code --control}. */
  public void takeControl() {
    control = true;
  }

  public Path scenarioFile() {
    return scenario;
  }

  public KafkaOptions kafka() {
    return kafka;
  }

  private long frames(Scenario read) {
    if (frames != null) {
      return frames;
    }
    if (follow) {
      return SourceSettings.ENDLESS;
    }
    return read.frames()
        .orElse(read.wallClock() ? SourceSettings.ENDLESS : SourceSettings.TO_LAST_BLOCK);
  }
}
