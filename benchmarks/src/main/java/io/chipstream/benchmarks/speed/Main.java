package io.chipstream.benchmarks.speed;

import io.chipstream.cli.print.Consoles;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.local.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures Chipstream and its peers in one run, and prints the table of docs/performance.md. */
@Command(name = "benchmarks/run speed", mixinStandardHelpOptions = true)
@SuppressWarnings("NullAway.Init")
public final class Main implements Callable<Integer> {
  private static final int FEWEST_FRAMES = 10;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ROW", description = "The rows to measure (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--frames",
      paramLabel = "N",
      description = "The frames of mix; other jobs scale with it (default: ${DEFAULT-VALUE}).")
  private int frames = 1000;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "How often to measure all rows in turn (default: ${DEFAULT-VALUE}).")
  private int rounds = 3;

  @Option(
      names = "--release",
      paramLabel = "DIR",
      description = "A checkout of a release, to compare the examples with.")
  private @Nullable Path release;

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (frames < FEWEST_FRAMES) {
      throw new ParameterException(
          spec.commandLine(), "--frames: expected at least " + FEWEST_FRAMES);
    }
    if (rounds < 1) {
      throw new ParameterException(spec.commandLine(), "--rounds: expected at least 1");
    }
    Console console = Consoles.of(spec);
    Path root = Path.of(System.getProperty("chipstream.root"));
    Path peers = root.resolve("benchmarks/peers");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Checkout own = new Checkout(root, scratch.path());
      Optional<Checkout> old =
          Optional.ofNullable(release)
              .map(path -> new Checkout(path.toAbsolutePath(), scratch.path()));
      List<Row> all = new ArrayList<>(Row.all(peers, scratch.path(), frames));
      all.addAll(new UserRows(own, old, frames).all());
      all.addAll(new ScalingRows(own, frames).all());
      List<Row> rows = chosen(all);
      Table table = new Table(rows);
      List<Row> left = rows;
      // A machine's speed drifts, so a row is not repeated at once but after all the others.
      for (int round = 0; round < rounds; round++) {
        left = measure(left, table, console);
      }
      console.println(table.toString());
      return left.size() == rows.size() ? 0 : 1;
    }
  }

  /** Measures each row once, and returns those that could be. */
  private static List<Row> measure(List<Row> rows, Table table, Console console)
      throws InterruptedException {
    List<Row> measured = new ArrayList<>();
    for (Row row : rows) {
      try {
        double figure = row.measure().take();
        table.add(row, figure);
        measured.add(row);
        console.note("%s: %s %s".formatted(row.name(), Table.format(figure), row.unit()));
      } catch (IOException e) {
        console.warn(row.name() + " was not measured: " + e.getMessage());
      }
    }
    return measured;
  }

  private List<Row> chosen(List<Row> rows) {
    List<String> known = rows.stream().map(Row::name).toList();
    for (String name : names) {
      if (!known.contains(name)) {
        throw new ParameterException(
            spec.commandLine(), "no row " + name + "; expected any of " + known);
      }
    }
    return rows.stream().filter(row -> names.isEmpty() || names.contains(row.name())).toList();
  }
}
