package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.cli.print.CountTexts;
import io.chipstream.engine.Receivers;
import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.folder.FolderLock;
import io.chipstream.formats.truth.GroundTruth;
import io.chipstream.input.BadInputException;
import io.chipstream.input.GivenFiles;
import io.chipstream.input.trace.TraceFile;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.RunLength;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chipstream truth}. */
@Command(
    name = "truth",
    description = "Writes every link's paths, and every block, burst and code sent, without a run.")
final class TruthCommand implements Callable<Integer> {
  private static final long MOST_FRAMES = 1_000_000_000;
  private static final int MOST_EVERY_CHIPS = 1_000_000_000;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "The scenario, as YAML or JSON.")
  private Path scenarioFile;

  @Option(names = "--set", paramLabel = "PATH=VALUE", description = "Changes a key, as run does.")
  private List<String> overrides = new ArrayList<>();

  @Mixin private BlockFileOptions blocks;

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "The run's length (default: as in run).")
  private @Nullable Long frames;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write.")
  private Path folder;

  @Option(
      names = "--receiver",
      paramLabel = "ID",
      description = "Only this receiver's links, and the transmitters that it hears.")
  private @Nullable String receiver;

  @Option(
      names = "--every-chips",
      paramLabel = "N",
      description = "The time between two snapshots of the paths (default: ${DEFAULT-VALUE}).")
  private int everyChips = 64;

  @Override
  @SuppressWarnings("try") // The lock is only held.
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    requireRange("--every-chips", everyChips, MOST_EVERY_CHIPS);
    Scenario scenario = ScenarioReader.read(scenarioFile, overrides);
    Optional<Receiver> only =
        Optional.ofNullable(receiver).map(id -> Receivers.named(scenario, id));
    try (BlockFile file = blocks.file().isEmpty() ? null : blocks.open(scenario, console)) {
      long length = length(scenario, Optional.ofNullable(file));
      scenario.warnings(RunLength.of(length)).forEach(console::warn);
      GivenFiles given = Arguments.files(spec, scenario);
      given.requireOutside(
          "--out",
          Stream.of(GroundTruth.PATHS, GroundTruth.SENT, GroundTruth.BURSTS, GroundTruth.CODES)
              .map(folder::resolve)
              .toList());
      try (FolderLock lock = FolderLock.take(folder)) {
        GroundTruth truth = new GroundTruth(scenario, length, only, everyChips);
        print(truth.write(folder, Optional.ofNullable(file), console::progress), length, console);
      }
    }
    return 0;
  }

  private long length(Scenario scenario, Optional<BlockFile> file) {
    long byBlocks =
        file.map(read -> read.lastFrame() + 1)
            .filter(n -> n > 0)
            .orElse(RunLength.FRAMES_WITHOUT_BLOCKS);
    long length = frames != null ? frames : scenario.frames().orElse(byBlocks);
    requireRange("--frames", length, MOST_FRAMES);
    return length;
  }

  private static void requireRange(String option, long value, long most) {
    if (value < 1 || value > most) {
      throw new BadInputException("%s %d: expected 1 to %d".formatted(option, value, most));
    }
  }

  private void print(GroundTruth.Amounts amounts, long length, Console console) {
    console.println(
        "Wrote the truth of %d frames to %s: %d rows of paths, %d blocks and %d bursts."
            .formatted(length, folder, amounts.pathRows(), amounts.blocks(), amounts.bursts()));
    if (!amounts.input().rejected().isEmpty()) {
      console.warn(
          "a run rejects some blocks, which are left out: "
              + CountTexts.list(amounts.input().rejected()));
    }
    if (amounts.pathRows() > TraceFile.MOST_ROWS) {
      console.warn(
          "paths.csv has too many rows to be read as a trace; give --receiver, or a larger --every-chips");
    }
  }
}
