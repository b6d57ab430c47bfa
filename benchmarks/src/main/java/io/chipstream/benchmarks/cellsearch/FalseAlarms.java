package io.chipstream.benchmarks.cellsearch;

import io.chipstream.benchmarks.Chart;
import io.chipstream.benchmarks.Chart.Axis;
import io.chipstream.benchmarks.Chart.Style;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The false cells a window of noise, against the rate that the search was set to allow. */
final class FalseAlarms {
  /** With no event in n trials, the rate is under this over n, with 95% confidence. */
  private static final double RULE_OF_THREE = 3;

  /** A logarithmic axis has no zero, so a point with no false cell is drawn as its bound. */
  private record Series(SortedMap<Double, Double> seen, SortedMap<Double, Double> bounds) {}

  private final Map<String, Series> byName = new LinkedHashMap<>();

  void add(String name, double setting, long cells, int windows) {
    Series series = byName.computeIfAbsent(name, n -> new Series(new TreeMap<>(), new TreeMap<>()));
    if (cells > 0) {
      series.seen().put(setting, (double) cells / windows);
    } else {
      series.bounds().put(setting, RULE_OF_THREE / windows);
    }
  }

  boolean isEmpty() {
    return byName.isEmpty();
  }

  Chart draw() {
    Chart chart =
        new Chart(
            "False cells in white noise (rings: none seen, 95% upper bound)",
            Axis.probability("false_alarm_rate", -3), Axis.probability("False cells a window", -4));
    chart.add(
        "The setting", byName.size(), Style.DASHED, new TreeMap<>(Map.of(1e-3, 1e-3, 1.0, 1.0)));
    int colour = 0;
    for (Map.Entry<String, Series> entry : byName.entrySet()) {
      Series series = entry.getValue();
      boolean anySeen = !series.seen().isEmpty();
      chart.add(anySeen ? entry.getKey() : "", colour, Style.MEASURED, series.seen());
      chart.add(anySeen ? "" : entry.getKey(), colour++, Style.RINGS, series.bounds());
    }
    return chart;
  }
}
