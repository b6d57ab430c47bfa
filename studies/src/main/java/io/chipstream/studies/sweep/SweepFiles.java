package io.chipstream.studies.sweep;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.studies.channels.ChannelColumns;
import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.channels.CsvTable;
import io.chipstream.studies.page.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a sweep's table and its page, from the files of its points. */
public final class SweepFiles {
  public static final String TABLE = "sweep.csv";
  public static final String PAGE = "sweep.html";

  private SweepFiles() {}

  /** {@code endings} has every point's, in order. Returns the curves that the page shows. */
  public static SweepCurves write(SweepPoints points, List<SweepPoints.Ending> endings)
      throws IOException {
    Sweep sweep = points.sweep();
    List<SweepPoints.Ending> finished =
        endings.stream().filter(ending -> !ending.failed()).toList();
    boolean highSpeed = false;
    int mostRows = 0;
    for (SweepPoints.Ending ending : finished) {
      List<ChannelRow> rows = points.result(ending).rows();
      highSpeed |= ChannelColumns.of(rows).highSpeed();
      mostRows = Math.max(mostRows, rows.size());
    }
    ChannelColumns columns = new ChannelColumns(highSpeed);
    SweepCurves curves = new SweepCurves(sweep, mostRows);
    points
        .store()
        .replace(
            TABLE,
            out -> {
              CsvTable table =
                  new CsvTable(
                      out, line(sweep, i -> sweep.varied().get(i).path(), "seed", columns.names()));
              for (SweepPoints.Ending ending : finished) {
                PointResult result = points.result(ending);
                List<String> values = sweep.values(ending.point());
                for (ChannelRow row : result.rows()) {
                  table.add(
                      line(
                          sweep,
                          i -> CsvTable.value(values.get(i)),
                          Long.toString(result.seed()),
                          columns.cells(row)));
                }
                curves.add(ending.point(), result);
              }
              table.flush();
            });
    ObjectNode data = curves.toJson();
    SweepPoints.failures(endings).forEach(data.putArray("failures")::add);
    String name = Path.of(sweep.file()).getFileName().toString();
    points
        .store()
        .replace(
            PAGE,
            out ->
                Page.write(
                    "sweep of " + name,
                    data.put("name", name),
                    SweepFiles.class,
                    List.of("sweep.js"),
                    out));
    return curves;
  }

  private static List<String> line(
      Sweep sweep, IntFunction<String> ofPath, String seed, List<String> rest) {
    Stream<String> paths =
        IntStream.range(0, sweep.varied().size())
            .filter(i -> !Sweep.isSeed(sweep.varied().get(i)))
            .mapToObj(ofPath);
    return Stream.of(paths, Stream.of(seed), rest.stream()).flatMap(part -> part).toList();
  }

  /** What a sweep writes over. */
  public static List<Path> replaced(Path folder) {
    return List.of(folder.resolve(TABLE), folder.resolve(PAGE));
  }
}
