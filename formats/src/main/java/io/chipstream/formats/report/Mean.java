package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.chipstream.studies.page.Figures;
import java.util.Arrays;
import java.util.stream.Stream;

/** A running mean. */
final class Mean {
  private double sum;
  private long count;

  static Mean[] array(int length) {
    return Stream.generate(Mean::new).limit(length).toArray(Mean[]::new);
  }

  /** Means of decibels, for the page. */
  static ArrayNode levels(Mean[] means) {
    ArrayNode levels = Figures.array();
    Arrays.stream(means).forEach(mean -> levels.add(Figures.level(mean.value())));
    return levels;
  }

  void add(double value) {
    sum += value;
    count++;
  }

  long count() {
    return count;
  }

  /** Not a number until it has a value. */
  double value() {
    return sum / count;
  }
}
