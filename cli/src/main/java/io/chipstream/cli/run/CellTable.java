package io.chipstream.cli.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.chipstream.cli.TextTable;
import io.chipstream.phy.search.Detection;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.Truth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cells that each receiver found, beside those that are there. */
final class CellTable {
  private static final int MOST_RECEIVERS = 8;
  private static final int MOST_MISSED = 3;
  private static final int MOST_CELLS = 12;

  private final Scenario scenario;
  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private final long searching;

  /** A cell at one receiver, as it was and was found in the last window that found it. */
  private static final class Row {
    final String id;
    final int parameter;
    @Nullable Detection there;
    JsonNode found = MissingNode.getInstance();
    long windows;

    Row(String id, int parameter) {
      this.id = id;
      this.parameter = parameter;
    }

    double strength() {
      return there == null ? Double.NEGATIVE_INFINITY : requireNonNull(there.syncPowerDbm());
    }
  }

  private static final class Tally {
    final Receiver receiver;
    final Map<String, Row> rows = new LinkedHashMap<>();
    long windows;
    long lastFrame = -1;

    Tally(Receiver receiver) {
      this.receiver = receiver;
    }
  }

  CellTable(Scenario scenario) {
    this.scenario = scenario;
    List<Receiver> all = scenario.receivers().stream().filter(r -> r.search().isPresent()).toList();
    searching = all.size();
    all.stream().limit(MOST_RECEIVERS).forEach(r -> tallies.put(r.id(), new Tally(r)));
  }

  /** Takes a {@code CellSearchResult}. At-least-once delivery may bring one again. */
  void add(JsonNode result) {
    Tally tally = tallies.get(result.path("receiver").asText());
    long first = result.path("first_frame").asLong();
    if (tally == null || first <= tally.lastFrame) {
      return;
    }
    tally.lastFrame = first;
    tally.windows++;
    List<Truth.Cell> unmatched =
        new ArrayList<>(
            Truth.cells(scenario, tally.receiver, first, result.path("frames").asInt()));
    for (JsonNode found : result.path("cells")) {
      int parameter = found.path("cell_parameter").asInt();
      // Distant cells may share a parameter. Both lists have the strongest first.
      Optional<Truth.Cell> cell =
          unmatched.stream().filter(c -> c.detection().cellParameter() == parameter).findFirst();
      cell.ifPresent(unmatched::remove);
      Row row =
          tally.rows.computeIfAbsent(
              cell.map(Truth.Cell::id).orElse("?" + parameter),
              key -> new Row(cell.isPresent() ? key : "(not there)", parameter));
      row.there = cell.map(Truth.Cell::detection).orElse(null);
      row.found = found;
      row.windows++;
    }
    for (Truth.Cell cell : unmatched) {
      Row row =
          tally.rows.computeIfAbsent(
              cell.id(), id -> new Row(id, cell.detection().cellParameter()));
      row.there = row.windows == 0 ? cell.detection() : row.there;
    }
  }

  @Override
  public String toString() {
    if (tallies.values().stream().allMatch(tally -> tally.windows == 0)) {
      return tallies.isEmpty() ? "" : "The run was shorter than one cell-search window.";
    }
    TextTable table =
        new TextTable(
            "receiver",
            "cell",
            ">parameter",
            ">found in",
            ">timing, chips",
            ">(true)",
            ">offset, Hz",
            ">(true)",
            ">sync, dBm",
            ">(true)");
    long left = 0;
    for (Tally tally : tallies.values()) {
      List<Row> shown = shown(tally);
      shown.forEach(row -> add(table, tally, row));
      if (shown.isEmpty()) {
        table.add(tally.receiver.id(), "(none)", "", "", "", "", "", "", "", "");
      }
      left += tally.rows.size() - shown.size();
    }
    return "Cells found, beside those that are there\n"
        + table
        + (left == 0 ? "" : "\n... and " + left + " weaker ones at these receivers")
        + (searching == tallies.size()
            ? ""
            : "\n... and " + (searching - tallies.size()) + " more receivers");
  }

  /** The strongest of the cells that were found, and of those that never were. */
  private static List<Row> shown(Tally tally) {
    List<Row> rows = new ArrayList<>(tally.rows.values());
    rows.sort(Comparator.comparingDouble(Row::strength).reversed());
    return Stream.concat(
            rows.stream().filter(row -> row.windows > 0).limit(MOST_CELLS),
            rows.stream().filter(row -> row.windows == 0).limit(MOST_MISSED))
        .toList();
  }

  private static void add(TextTable table, Tally tally, Row row) {
    Detection there = row.there;
    table.add(
        tally.receiver.id(),
        row.id,
        row.parameter,
        row.windows + " of " + tally.windows,
        number(row.found.path("timing_chips"), 1),
        TextTable.fixed(there == null ? null : there.timingChips(), 1),
        number(row.found.path("frequency_offset_hz"), 0),
        TextTable.fixed(there == null ? null : there.frequencyOffsetHz(), 0),
        number(row.found.path("sync_power_dbm"), 1),
        TextTable.fixed(there == null ? null : there.syncPowerDbm(), 1));
  }

  private static String number(JsonNode value, int decimals) {
    return TextTable.fixed(value.isNumber() ? value.asDouble() : null, decimals);
  }
}
