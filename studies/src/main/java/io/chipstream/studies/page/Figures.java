package io.chipstream.studies.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.Decibels;

/** Numbers for the page, with no more digits than it shows. What is not finite is null. */
public final class Figures {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Figures() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  public static ArrayNode array() {
    return NODES.arrayNode();
  }

  public static JsonNode rounded(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return NODES.nullNode();
    }
    double scale = StrictMath.pow(10, decimals);
    double rounded = Math.rint(value * scale) / scale;
    return rounded == (long) rounded ? NODES.numberNode((long) rounded) : NODES.numberNode(rounded);
  }

  /** A level in decibels, to a tenth. */
  public static JsonNode level(double db) {
    return rounded(db, 1);
  }

  /** Milliwatts as dBm; null for silence. */
  public static JsonNode dbm(double milliwatts) {
    return level(Decibels.fromPower(milliwatts));
  }

  public static ArrayNode dbm(double[] milliwatts) {
    ArrayNode levels = array();
    for (double power : milliwatts) {
      levels.add(dbm(power));
    }
    return levels;
  }
}
