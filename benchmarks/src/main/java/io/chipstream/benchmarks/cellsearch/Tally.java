package io.chipstream.benchmarks.cellsearch;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The statistics of many trials of one scene. */
record Tally(List<Outcome> outcomes) {
  /** The share of windows in which every cell is right. */
  double percentRight() {
    return 100.0 * outcomes.stream().filter(Outcome::allRight).count() / outcomes.size();
  }

  double meanRight() {
    return outcomes.stream().mapToLong(Outcome::right).average().orElseThrow();
  }

  long invented() {
    return outcomes.stream().mapToLong(Outcome::invented).sum();
  }

  /** The least value that {@code percent} of the trials do not exceed. */
  double percentile(int percent, ToDoubleFunction<Outcome> figure) {
    double[] sorted = outcomes.stream().mapToDouble(figure).sorted().toArray();
    return sorted[(percent * sorted.length + 99) / 100 - 1];
  }
}
