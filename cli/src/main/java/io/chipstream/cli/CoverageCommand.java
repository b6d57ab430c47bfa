package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.cli.print.TextTable;
import io.chipstream.formats.folder.FolderLock;
import io.chipstream.formats.folder.OutputFiles;
import io.chipstream.input.BadInputException;
import io.chipstream.input.GivenFiles;
import io.chipstream.input.Numbers;
import io.chipstream.phy.Decibels;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.studies.coverage.CoverageMap;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chipstream coverage}. */
@Command(name = "coverage", description = "Maps the best cell, its level and its SINR over a grid.")
@SuppressWarnings("NullAway.Init")
final class CoverageCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "The scenario, as YAML or JSON.")
  private Path file;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  private Path folder;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "Changes a key. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--area-m",
      split = ",",
      paramLabel = "WEST,SOUTH,EAST,NORTH",
      hideParamSyntax = true,
      description = "The grid's edges (default: around the cells).")
  private List<Double> area = new ArrayList<>();

  @Option(
      names = "--step-m",
      paramLabel = "M",
      description = "Between points (default: 100 to 250 along the longer side).")
  private @Nullable Double stepM;

  @Option(
      names = "--noise-dbm",
      paramLabel = "DBM",
      description = "The noise (default: that of the first receiver).")
  private @Nullable Double noiseDbm;

  @Override
  @SuppressWarnings("try") // The lock is only held.
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    if (noiseDbm != null && !(noiseDbm >= -300 && noiseDbm <= 100)) {
      throw new BadInputException("--noise-dbm " + noiseDbm + ": expected -300 to 100");
    }
    Scenario scenario = ScenarioReader.read(file, overrides);
    Path table = folder.resolve(CoverageMap.TABLE);
    Path page = folder.resolve(CoverageMap.PAGE);
    GivenFiles given = Arguments.files(spec, scenario);
    given.requireOutside("--out", List.of(table, page));
    try (FolderLock lock = FolderLock.take(folder)) {
      CoverageMap map =
          new CoverageMap(
              scenario,
              area,
              optional(stepM),
              optional(noiseDbm),
              done -> console.progress(done + " points done"));
      OutputFiles.replace(table, false, map::writeTable);
      OutputFiles.replace(page, false, out -> map.writePage(file.getFileName().toString(), out));
      TextTable shares =
          new TextTable("share of the points", ">under this level, dBm", ">under this SINR, dB");
      for (int percent : List.of(5, 50, 95)) {
        shares.add(
            percent + "%",
            TextTable.fixed(
                Decibels.fromPower(map.percentile(percent / 100.0, Levels.Heard::signal)), 1),
            TextTable.fixed(map.percentile(percent / 100.0, Levels.Heard::sinrDb), 1));
      }
      console.println(
          "%s\n\n%d by %d points, %s m apart and with noise of %s dBm, are in %s; %s maps them."
              .formatted(
                  shares,
                  map.grid().columns(),
                  map.grid().rows(),
                  Numbers.show(map.grid().stepM()),
                  Numbers.show(map.noiseDbm()),
                  table,
                  CoverageMap.PAGE));
      return 0;
    }
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
