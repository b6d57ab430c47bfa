package io.chipstream.benchmarks.speed;

import io.chipstream.cli.Console;
import io.chipstream.cli.TextTable;
import io.chipstream.cli.local.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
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

  public static void main(String[] args) {
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (frames < FEWEST_FRAMES) {
      throw new ParameterException(
          spec.commandLine(), "--frames: expected at least " + FEWEST_FRAMES);
    }
    Console console = Console.of(spec);
    Path peers = Path.of(System.getProperty("chipstream.root"), "benchmarks", "peers");
    try (ScratchFolder scratch = ScratchFolder.create()) {
      List<Row> rows = chosen(Row.all(peers, scratch.path(), frames));
      Map<String, Double> figures = new HashMap<>();
      for (Row row : rows) {
        try {
          double figure = row.measure().take();
          figures.put(row.name(), figure);
          console.note("%s: %s %s".formatted(row.name(), format(figure), row.unit()));
        } catch (IOException e) {
          console.warn(row.name() + " was not measured: " + e.getMessage());
        }
      }
      console.println(table(rows, figures).toString());
      return figures.size() == rows.size() ? 0 : 1;
    }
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

  private static TextTable table(List<Row> rows, Map<String, Double> figures) {
    TextTable table = new TextTable("row", ">figure", "unit", "ratios");
    for (Row row : rows) {
      Double figure = figures.get(row.name());
      StringJoiner ratios = new StringJoiner("; ");
      for (Row.Target target : row.targets()) {
        Double other = figures.get(target.row());
        if (figure != null && other != null) {
          ratios.add(describe(figure / other, target));
        }
      }
      table.add(row.name(), figure == null ? null : format(figure), row.unit(), ratios.toString());
    }
    return table;
  }

  private static String describe(double ratio, Row.Target target) {
    String text = TextTable.fixed(ratio, 2) + " x " + target.row();
    if (target.least() == 0) {
      return text;
    }
    String verdict = ratio >= target.least() ? "met" : "MISSED";
    return "%s (%s %s)".formatted(text, TextTable.fixed(target.least(), 2), verdict);
  }

  private static String format(double figure) {
    return TextTable.fixed(figure, figure < 100 ? 2 : 0);
  }
}
