package io.chipstream.studies.coverage;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.BeaconProbe;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.studies.channels.ChannelColumns;
import io.chipstream.studies.channels.CsvTable;
import io.chipstream.studies.page.Figures;
import io.chipstream.studies.page.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The best cell, its level and its SINR at each point of a grid. */
public final class CoverageMap {
  public static final String TABLE = "coverage.csv";
  public static final String PAGE = "coverage.html";

  /** The page shows no more points than this along a side. */
  private static final int MOST_DRAWN = 200;

  private final Scenario scenario;
  private final CoverageGrid grid;
  private final double noiseDbm;
  private final List<BeaconProbe.Best> points;

  /** Works it out on all cores, and tells {@code progress} how many points are done. */
  public CoverageMap(
      Scenario scenario,
      List<Double> area,
      OptionalDouble stepM,
      OptionalDouble givenNoiseDbm,
      IntConsumer progress) {
    this.scenario = scenario;
    noiseDbm = new BeaconProbe(scenario, givenNoiseDbm).noiseDbm();
    grid = CoverageGrid.of(scenario, area, stepM);
    int size = grid.columns() * grid.rows();
    int parts = Math.min(size, 4 * Runtime.getRuntime().availableProcessors());
    AtomicInteger done = new AtomicInteger();
    BeaconProbe.Best[] all = new BeaconProbe.Best[size];
    IntStream.range(0, parts)
        .parallel()
        .forEach(
            part -> {
              BeaconProbe probe = new BeaconProbe(scenario, givenNoiseDbm);
              for (int i = part; i < size; i += parts) {
                all[i] = probe.at(grid.at(i % grid.columns(), i / grid.columns()));
                progress.accept(done.incrementAndGet());
              }
            });
    points = List.of(all);
  }

  public CoverageGrid grid() {
    return grid;
  }

  public double noiseDbm() {
    return noiseDbm;
  }

  /** The value that some share of the points lie under. */
  public double percentile(double share, ToDoubleFunction<Levels.Heard> figure) {
    return points.stream()
        .map(BeaconProbe.Best::heard)
        .mapToDouble(figure)
        .sorted()
        .skip((long) (share * (points.size() - 1)))
        .findFirst()
        .orElseThrow();
  }

  public void writeTable(OutputStream out) throws IOException {
    CsvTable table = new CsvTable(out, List.of("x_m", "y_m", "best_cell", "level_dbm", "sinr_db"));
    for (int i = 0; i < points.size(); i++) {
      Position place = grid.at(i % grid.columns(), i / grid.columns());
      Levels.Heard heard = points.get(i).heard();
      table.add(
          List.of(
              CsvTable.fixed(place.x(), 1),
              CsvTable.fixed(place.y(), 1),
              CsvTable.text(points.get(i).cell()),
              CsvTable.fixed(Decibels.fromPower(heard.signal()), 2),
              ChannelColumns.sinr(heard)));
    }
    table.flush();
  }

  public void writePage(String name, OutputStream out) throws IOException {
    int stride = (Math.max(grid.columns(), grid.rows()) + MOST_DRAWN - 1) / MOST_DRAWN;
    ObjectNode data =
        Figures.object()
            .put("name", name)
            .put("points", points.size())
            .put("noise_dbm", noiseDbm)
            .put("west_m", grid.westM())
            .put("south_m", grid.southM())
            .put("step_m", stride * grid.stepM())
            .put("columns", (grid.columns() + stride - 1) / stride);
    Map<String, Integer> numbers = new HashMap<>();
    ArrayNode cells = data.putArray("cells");
    for (TransmitterSetup cell :
        scenario.transmitters().stream().filter(TransmitterSetup::baseStation).toList()) {
      scenario
          .placement(cell.id())
          .map(place -> place.track().at(0))
          .ifPresent(
              site -> {
                numbers.put(cell.id(), numbers.size());
                cells
                    .addObject()
                    .put("id", cell.id())
                    .putArray("place_m")
                    .add(site.x())
                    .add(site.y());
              });
    }
    ArrayNode best = data.putArray("best");
    ArrayNode levels = data.putArray("level_dbm");
    ArrayNode ratios = data.putArray("sinr_db");
    for (int row = 0; row < grid.rows(); row += stride) {
      for (int column = 0; column < grid.columns(); column += stride) {
        BeaconProbe.Best point = points.get(row * grid.columns() + column);
        best.add(numbers.get(point.cell()));
        levels.add(Figures.dbm(point.heard().signal()));
        ratios.add(Figures.level(point.heard().sinrDb()));
      }
    }
    Page.write("coverage of " + name, data, CoverageMap.class, List.of("coverage.js"), out);
  }
}
