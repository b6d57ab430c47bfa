package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.results.Timings;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Truth;
import io.chipstream.studies.page.Figures;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One receiver's search results, held against the truth and gathered into spans of the run. */
final class SearchHistory {
  private final Detail detail;
  private final SearchSetup setup;
  private final Timings timings;
  private final int points;
  private final long windowsPerPoint;
  private final Map<String, CellHistory> cells = new LinkedHashMap<>();
  private final Mean[] falseCells;
  private final boolean knowsEveryCell;
  private long windows;
  private long windowsWithCells;
  private long strongestFound;

  private SearchHistory(RecordedRun run, Receiver receiver, SearchSetup setup) {
    this.knowsEveryCell = Truth.knowsEveryCell(run.scenario(), receiver);
    this.detail = run.detail();
    this.setup = setup;
    this.timings = new Timings(run.structure());
    long lastWindow = Math.max(0, run.frames() - setup.windowFrames()) / setup.periodFrames();
    this.windowsPerPoint = lastWindow / detail.timePoints() + 1;
    this.points = (int) (lastWindow / windowsPerPoint + 1);
    this.falseCells = Mean.array(points);
  }

  /** By receiver, for those that have a result. The two files match line for line. */
  static Map<String, SearchHistory> read(RecordedRun run) throws IOException {
    Map<String, SearchHistory> histories = new HashMap<>();
    for (Receiver receiver : run.scenario().receivers()) {
      receiver
          .search()
          .ifPresent(s -> histories.put(receiver.id(), new SearchHistory(run, receiver, s)));
    }
    JsonMapper json = new JsonMapper();
    try (BufferedReader results =
            Files.newBufferedReader(run.folder().resolve(RunFolder.CELL_SEARCH));
        BufferedReader truths = Files.newBufferedReader(run.folder().resolve(RunFolder.TRUTH))) {
      for (String line = results.readLine(); line != null; line = results.readLine()) {
        JsonNode result = json.readTree(line);
        SearchHistory history = histories.get(result.path("receiver").asText());
        if (history != null) {
          history.add(result, json.readTree(truths.readLine()));
        }
      }
    }
    histories.values().removeIf(history -> history.windows == 0);
    return histories;
  }

  private void add(JsonNode result, JsonNode truth) {
    long window = result.path("first_frame").asLong() / setup.periodFrames();
    int point = (int) Math.min(points - 1, window / windowsPerPoint);
    List<JsonNode> unclaimed = new ArrayList<>();
    result.path("cells").forEach(unclaimed::add);
    JsonNode real = truth.path("cells");
    for (int rank = 0; rank < real.size(); rank++) {
      JsonNode cell = real.get(rank);
      CellHistory history =
          cells.computeIfAbsent(cell.path("id").asText(), id -> new CellHistory(cell, points));
      history.present(point, cell);
      Optional<JsonNode> found = match(cell, unclaimed);
      if (found.isPresent()) {
        unclaimed.remove(found.get());
        history.found(point, cell, found.get(), timingError(cell, found.get()));
        strongestFound += rank == 0 ? 1 : 0;
      }
    }
    unclaimed.forEach(cell -> falseCells[point].add(cell.path("sync_power_dbm").asDouble()));
    windows++;
    windowsWithCells += real.isEmpty() ? 0 : 1;
  }

  /** A result that claims no timing is matched by its cell parameter, if no timed one fits. */
  private Optional<JsonNode> match(JsonNode cell, List<JsonNode> candidates) {
    return candidates.stream()
        .filter(found -> found.path("cell_parameter").equals(cell.path("cell_parameter")))
        .filter(found -> Double.isNaN(timing(found)) || timings.agree(timing(found), timing(cell)))
        .min(Comparator.comparingDouble(found -> Math.abs(timingError(cell, found))));
  }

  private double timingError(JsonNode cell, JsonNode found) {
    return timings.error(timing(found), timing(cell));
  }

  /** Not a number if the search left it open. */
  private static double timing(JsonNode cell) {
    return cell.path("timing_chips").asDouble(Double.NaN);
  }

  ObjectNode toJson() {
    long stepFrames = windowsPerPoint * setup.periodFrames();
    ObjectNode node =
        Figures.object()
            .put("windows", windows)
            .put("windows_with_cells", windowsWithCells)
            .put("strongest_found", strongestFound)
            .put("window_frames", setup.windowFrames())
            .put("windows_per_point", windowsPerPoint)
            .put(
                "first_point_frame",
                (stepFrames - setup.periodFrames() + setup.windowFrames()) / 2.0)
            .put("step_frames", stepFrames)
            .put("cells_present", cells.size())
            .put("cells_found", cells.values().stream().filter(CellHistory::everFound).count())
            .put("knows_every_cell", knowsEveryCell)
            .put("false_cells", Arrays.stream(falseCells).mapToLong(Mean::count).sum());
    node.set("false_dbm", Mean.levels(falseCells));
    ArrayNode listed = node.putArray("cells");
    cells.values().stream()
        .sorted(Comparator.comparingDouble(CellHistory::peakDbm).reversed())
        .limit(detail.cells())
        .forEach(cell -> listed.add(cell.toJson()));
    return node;
  }
}
