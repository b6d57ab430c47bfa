package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.cli.print.ResultPrinter;
import io.chipstream.cli.print.TextTable;
import io.chipstream.formats.search.Correction;
import io.chipstream.formats.search.RecordingSearch;
import io.chipstream.input.BadInputException;
import io.chipstream.input.recording.Provenance;
import io.chipstream.input.recording.Recording;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.phy.search.Tuning;
import io.chipstream.phy.search.WideSearch;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Searches a recording for cells, without Flink or Kafka. */
@Command(name = "search", description = "Searches a recording for cells.")
@SuppressWarnings("NullAway.Init")
final class SearchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private RecordingOptions input;
  @Mixin private SearchOptions options;

  @Option(
      names = "--midambles",
      description = "Names low-rate cells from their traffic bursts, in one result for the file.")
  private boolean midambles;

  @Option(names = "--json", description = "Prints one CellSearchResult a line, not a table.")
  private boolean json;

  @Override
  public Integer call() {
    Console console = Consoles.of(spec);
    AirInterface air = options.air();
    if (midambles && !air.frame().isLowRate()) {
      throw new BadInputException("--midambles needs a low-rate air interface, not " + air);
    }
    input.open(air, console, (recording, search) -> search(recording, search, air, console));
    return 0;
  }

  private void search(
      Recording recording, RecordingSearch search, AirInterface air, Console console)
      throws IOException {
    Provenance origin = recording.origin();
    SearchSetup setup = options.setup(search.usualSetup());
    CodeTables tables = options.tables(console);
    ResultPrinter printer = new ResultPrinter(console, origin, air.frame(), json);
    if (midambles) {
      search.byMidambles(setup, printer::print);
    } else {
      search.byWindows(setup, tables, correction -> explain(correction, console), printer::print);
    }
    console.endProgress();
    if (!printer.foundAny() && !midambles && origin.runId().isEmpty()) {
      suggest(air, tables, console);
    }
  }

  private static void explain(Correction correction, Console console) {
    if (correction.mirrored()) {
      console.note(
          "The spectrum is mirrored: I and Q are swapped. The results are those with the swap undone.");
    }
    WideSearch.Lock lock = correction.lock();
    if (!lock.isWithin(Tuning.NOMINAL)) {
      console.note(
          "The radio is off frequency: the carrier has an offset of %s kHz, and the sample clock an error of %s ppm. The search allows for both."
              .formatted(
                  TextTable.fixed(lock.offsetHz() / 1000, 1), TextTable.fixed(lock.clockPpm(), 0)));
    }
  }

  /** Says why a real carrier may have gone unnoticed. */
  private static void suggest(AirInterface air, CodeTables tables, Console console) {
    if (air.frame().isLowRate()) {
      console.note("No cell was found. For a carrier that has no DwPCH, try --midambles.");
    } else if (tables.isStandIn(CodeTables.Replaceable.MIDAMBLES_456)) {
      console.note(
          "No cell was found. The built-in midambles at this rate are stand-ins, which no real"
              + " cell sends: give the standard's with --code-table midambles_456=FILE.");
    }
  }
}
