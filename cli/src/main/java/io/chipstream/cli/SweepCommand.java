package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.cli.print.TextTable;
import io.chipstream.formats.folder.FolderLock;
import io.chipstream.input.GivenFiles;
import io.chipstream.jobs.SweepOptions;
import io.chipstream.studies.channels.ErrorRate;
import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.SweepCurves;
import io.chipstream.studies.sweep.SweepFiles;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.study.LocalSweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chipstream sweep}. */
@Command(
    name = "sweep",
    description = "Runs a scenario for every combination of some values, and plots its errors.")
@SuppressWarnings("NullAway.Init")
final class SweepCommand implements Callable<Integer> {
  private static final int MOST_WARNINGS = 20;
  private static final int MOST_ROWS = 100;

  @Spec private CommandSpec spec;
  @Mixin private SweepOptions options;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where to write. Points that are there are not run again.")
  private Path folder;

  @Override
  @SuppressWarnings("try") // The lock is only held.
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    List<String> warnings = new ArrayList<>();
    GivenFiles given = Arguments.files(spec);
    Sweep sweep = options.sweep(warnings::add, given::addOfScenario);
    warnings.stream().limit(MOST_WARNINGS).forEach(console::warn);
    if (warnings.size() > MOST_WARNINGS) {
      console.warn("and " + (warnings.size() - MOST_WARNINGS) + " more");
    }
    given.requireOutside("--out", SweepFiles.replaced(folder));
    try (FolderLock lock = FolderLock.take(folder)) {
      LocalSweep.Swept swept =
          new LocalSweep(sweep, folder, console)
              .run(options.parallelism(Runtime.getRuntime().availableProcessors()));
      String path = sweep.varied().isEmpty() ? "" : sweep.varied().get(0).path();
      print(
          console,
          new TextTable("channel", ">" + path, ">blocks", ">errors", ">BLER", ">from", ">to"),
          swept.curves().channels());
      print(
          console,
          new TextTable("users", ">" + path, ">all", ">these", ">share", ">from", ">to"),
          swept.curves().users());
      long before = swept.endings().stream().filter(ending -> !ending.ranNow()).count();
      console.println(
          "%d of %d points are in %s%s; %s plots them."
              .formatted(
                  sweep.points() - swept.failures().size(),
                  sweep.points(),
                  folder.resolve(SweepFiles.TABLE),
                  before == 0 ? "" : ", " + before + " of them from before",
                  SweepFiles.PAGE));
      swept.failures().forEach(console::error);
      return swept.failures().isEmpty() ? 0 : Main.FAILED;
    }
  }

  private static void print(Console console, TextTable table, List<SweepCurves.Mark> marks) {
    for (SweepCurves.Mark mark : marks.size() <= MOST_ROWS ? marks : List.<SweepCurves.Mark>of()) {
      ErrorRate rate = mark.errors();
      table.add(
          mark.curve(),
          mark.value(),
          rate.blocks(),
          rate.errors(),
          TextTable.fixed(rate.rate(), 4),
          TextTable.fixed(rate.low(), 4),
          TextTable.fixed(rate.high(), 4));
    }
    if (table.size() > 0) {
      console.println(table + "\n");
    }
  }
}
