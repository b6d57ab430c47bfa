package io.chipstream.benchmarks.errorcurves;

import io.chipstream.studies.channels.ErrorRate;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Block errors by level. */
record Curve(NavigableMap<Double, ErrorRate> points) {
  /** The channel has a block in every two frames. */
  static Curve measure(SweptLink link, String levelsDb, int blocks) {
    NavigableMap<Double, ErrorRate> points = new TreeMap<>();
    link.sweep(levelsDb, 2L * blocks, /* stopEarly= */ true)
        .forEach((db, row) -> points.put(db, row.errors()));
    return new Curve(points);
  }

  /** The level at which the curve falls through a rate, along a straight line in log(rate). */
  double levelAt(double rate) {
    for (Map.Entry<Double, ErrorRate> low : points.entrySet()) {
      Map.Entry<Double, ErrorRate> high = points.higherEntry(low.getKey());
      if (high != null && low.getValue().rate() >= rate && high.getValue().rate() < rate) {
        double from = Math.log(low.getValue().rate());
        // A point without errors counts as one, which puts the level too high rather than too low.
        double to =
            Math.log((double) Math.max(1, high.getValue().errors()) / high.getValue().blocks());
        return low.getKey()
            + (high.getKey() - low.getKey()) * (from - Math.log(rate)) / (from - to);
      }
    }
    return Double.NaN;
  }

  SortedMap<Double, Double> rates() {
    SortedMap<Double, Double> rates = new TreeMap<>();
    points.forEach((db, count) -> rates.put(db, count.rate()));
    return rates;
  }

  /** Each point as its level and its lost blocks out of those sent. */
  String describe() {
    StringJoiner text = new StringJoiner(", ");
    points.forEach(
        (db, count) ->
            text.add(
                String.format(Locale.ROOT, "%.2f: %d/%d", db, count.errors(), count.blocks())));
    return text.toString();
  }
}
