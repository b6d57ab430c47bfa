package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.studies.page.Figures;
import java.util.Arrays;

/** How one cell really was at one receiver, and what the search made of it. */
final class CellHistory {
  private static final String POWER = "sync_power_dbm";
  private static final String FREQUENCY = "frequency_offset_hz";

  private final String id;
  private final int cellParameter;
  private final Mean[] trueDbm;
  private final Mean[] foundDbm;
  private final Mean powerError = new Mean();
  private final Mean squaredTimingError = new Mean();
  private final Mean squaredFrequencyError = new Mean();
  private double peakDbm = Double.NEGATIVE_INFINITY;

  CellHistory(JsonNode truth, int points) {
    id = truth.path("id").asText();
    cellParameter = truth.path("cell_parameter").asInt();
    trueDbm = Mean.array(points);
    foundDbm = Mean.array(points);
  }

  void present(int point, JsonNode truth) {
    trueDbm[point].add(truth.path(POWER).asDouble());
    peakDbm = Math.max(peakDbm, truth.path(POWER).asDouble());
  }

  /** The {@code timingError} is not a number if the search gave no timing. */
  void found(int point, JsonNode truth, JsonNode found, double timingError) {
    foundDbm[point].add(found.path(POWER).asDouble());
    powerError.add(found.path(POWER).asDouble() - truth.path(POWER).asDouble());
    if (!Double.isNaN(timingError)) {
      squaredTimingError.add(timingError * timingError);
    }
    if (found.path(FREQUENCY).isNumber()) {
      double error = found.path(FREQUENCY).asDouble() - truth.path(FREQUENCY).asDouble();
      squaredFrequencyError.add(error * error);
    }
  }

  double peakDbm() {
    return peakDbm;
  }

  boolean everFound() {
    return powerError.count() > 0;
  }

  ObjectNode toJson() {
    ObjectNode node = Figures.object().put("id", id).put("cell_parameter", cellParameter);
    node.put("present", Arrays.stream(trueDbm).mapToLong(Mean::count).sum());
    node.put("found", powerError.count());
    node.put("untimed", powerError.count() - squaredTimingError.count());
    node.set("peak_dbm", Figures.level(peakDbm));
    node.set("power_error_db", Figures.level(powerError.value()));
    node.set("timing_rms_chips", Figures.rounded(Math.sqrt(squaredTimingError.value()), 2));
    node.set("frequency_rms_hz", Figures.rounded(Math.sqrt(squaredFrequencyError.value()), 1));
    node.set("true_dbm", Mean.levels(trueDbm));
    node.set("found_dbm", Mean.levels(foundDbm));
    ArrayNode missed = node.putArray("missed");
    for (int point = 0; point < trueDbm.length; point++) {
      missed.add(trueDbm[point].count() - foundDbm[point].count());
    }
    return node;
  }
}
