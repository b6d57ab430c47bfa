package io.chipstream.studies.sweep;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.channels.CsvTable;
import io.chipstream.studies.channels.ErrorRate;
import io.chipstream.studies.page.Figures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A sweep's results against its first path. Seeds are pooled, and each combination of the other
 * paths has curves of its own.
 */
public final class SweepCurves {
  /** A user is served if none of its channels loses more than this share of its blocks. */
  public static final double SERVED_ERROR_RATE = 0.02;

  /** With more rows in a point, those of one direction and block size share a curve. */
  private static final int MOST_NAMED_ROWS = 6;

  /**
   * One place on a curve.
   *
   * @param throughputKbps not a number except on high-speed channels
   */
  public record Mark(String curve, String value, ErrorRate errors, double throughputKbps) {}

  private final Sweep sweep;
  private final boolean pooled;

  /** Both by curve, and then by the first path's value. */
  private final Map<String, Map<String, List<ChannelRow>>> channels = new LinkedHashMap<>();

  private final Map<String, Map<String, List<ErrorRate>>> users = new LinkedHashMap<>();

  SweepCurves(Sweep sweep, int mostRows) {
    this.sweep = sweep;
    this.pooled = mostRows > MOST_NAMED_ROWS;
  }

  void add(int point, PointResult result) {
    List<String> values = sweep.values(point);
    String value = values.isEmpty() ? "" : values.get(0);
    String others =
        IntStream.range(1, values.size())
            .mapToObj(i -> sweep.varied().get(i).path() + "=" + values.get(i) + ": ")
            .collect(Collectors.joining());
    Map<String, Boolean> unserved = new HashMap<>();
    for (ChannelRow row :
        result.rows().stream().filter(each -> each.errors().blocks() > 0).toList()) {
      String name =
          pooled
              ? "%s, blocks of %d bits"
                  .formatted(row.uplink() ? "uplink" : "downlink", row.blockBits())
              : "%s/%s at %s".formatted(row.transmitter(), row.channel(), row.receiver());
      at(channels, others + name, value).add(row);
      unserved.merge(row.user(), row.errors().rate() > SERVED_ERROR_RATE, Boolean::logicalOr);
    }
    long all = (long) unserved.size() + result.blocked();
    if (pooled && all > 0) {
      long lost = unserved.values().stream().filter(bad -> bad).count();
      at(users, others + "blocked", value).add(new ErrorRate(all, result.blocked(), (double) all));
      at(users, others + "not served", value)
          .add(new ErrorRate(all, lost + result.blocked(), (double) all));
    }
  }

  private static <T> List<T> at(
      Map<String, Map<String, List<T>>> curves, String curve, String value) {
    return curves
        .computeIfAbsent(curve, first -> new LinkedHashMap<>())
        .computeIfAbsent(value, first -> new ArrayList<>());
  }

  /** The block errors, curve by curve. */
  public List<Mark> channels() {
    List<Mark> marks = new ArrayList<>();
    channels.forEach(
        (curve, byValue) ->
            byValue.forEach(
                (value, rows) ->
                    marks.add(
                        new Mark(
                            curve,
                            value,
                            ErrorRate.pooled(rows.stream().map(ChannelRow::errors).toList()),
                            rows.stream()
                                .mapToDouble(ChannelRow::throughputKbps)
                                .average()
                                .orElseThrow()))));
    return marks;
  }

  /**
   * The users that are blocked, and those that are not served, as errors. Only a network has any.
   */
  public List<Mark> users() {
    List<Mark> marks = new ArrayList<>();
    users.forEach(
        (curve, byValue) ->
            byValue.forEach(
                (value, parts) ->
                    marks.add(new Mark(curve, value, ErrorRate.pooled(parts), Double.NaN))));
    return marks;
  }

  ObjectNode toJson() {
    Varied first = sweep.varied().isEmpty() ? new Varied("", List.of("")) : sweep.varied().get(0);
    ObjectNode data =
        Figures.object()
            .put("path", first.path())
            .put("numeric", first.values().stream().allMatch(CsvTable::isNumber))
            .put("points", sweep.points())
            .put("seeds", sweep.seeds())
            .put("served_rate", SERVED_ERROR_RATE);
    first.values().forEach(data.putArray("values")::add);
    data.set("channels", toJson(channels()));
    return data.set("users", toJson(users()));
  }

  private static ArrayNode toJson(List<Mark> marks) {
    ArrayNode nodes = Figures.array();
    for (Mark mark : marks) {
      ErrorRate rate = mark.errors();
      nodes
          .addObject()
          .put("curve", mark.curve())
          .put("value", mark.value())
          .put("sent", rate.blocks())
          .put("block_errors", rate.errors())
          .put("low", rate.low())
          .put("high", rate.high())
          .set("throughput_kbps", Figures.rounded(mark.throughputKbps(), 1));
    }
    return nodes;
  }
}
