package io.chipstream.jobs;

import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.Varied;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that {@code chipstream sweep} and the cluster jar's sweep share. */
public final class SweepOptions {
  @Parameters(index = "0", paramLabel = "SCENARIO", description = "The scenario, YAML or JSON.")
  private Path scenario;

  @Option(
      names = "--vary",
      paramLabel = "PATH=A,B,C",
      description = "A key and its values, or FIRST:STEP:LAST. May be repeated.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description = "Runs each combination with so many seeds, from the scenario's on.")
  private int seeds = 1;

  @Option(
      names = "--until-errors",
      paramLabel = "N",
      description = "Stops a point once each of its channels has so many block errors.")
  private @Nullable Long untilErrors;

  @Option(names = "--set", paramLabel = "PATH=VALUE", description = "Changes a key in every point.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--frames", paramLabel = "N", description = "The most frames of each point.")
  private @Nullable Long frames;

  @Option(
      names = "--parallelism",
      paramLabel = "P",
      description = "How many points run side by side. It changes no row.")
  private @Nullable Integer parallelism;

  /** Checks the arguments, and every combination, as {@link Sweep#of} does. */
  public Sweep sweep(Consumer<String> warnings, Consumer<Path> files) {
    JobOptions.requireRange("--seeds", seeds, 1, Sweep.MOST_POINTS);
    JobOptions.requireRange("--until-errors", untilErrors, 1, JobOptions.MOST_FRAMES);
    JobOptions.requireRange("--frames", frames, 1, JobOptions.MOST_FRAMES);
    JobOptions.requireRange("--parallelism", parallelism, 1, JobConfig.MOST_PARALLELISM);
    return Sweep.of(
        scenario,
        overrides,
        varied.stream().map(Varied::parse).toList(),
        seeds,
        Objects.requireNonNullElse(frames, 0L),
        Objects.requireNonNullElse(untilErrors, 0L),
        warnings,
        files);
  }

  public int parallelism(int usual) {
    return Objects.requireNonNullElse(parallelism, usual);
  }
}
