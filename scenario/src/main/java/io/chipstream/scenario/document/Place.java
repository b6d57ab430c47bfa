package io.chipstream.scenario.document;

import org.jspecify.annotations.Nullable;

/** A value's origin, and its path in the form that an override takes. */
public record Place(Origin origin, @Nullable Place parent, String step) {
  static Place root(Origin origin) {
    return new Place(origin, null, "");
  }

  Place child(String childStep, Origin childOrigin) {
    return new Place(childOrigin, this, childStep);
  }

  /** Such as {@code cells.north.sync}; empty at the top. */
  public String path() {
    String above = parent == null ? "" : parent.path();
    return above.isEmpty() ? step : above + "." + step;
  }

  @Override
  public String toString() {
    return parent == null ? origin.toString() : origin + ": " + path();
  }
}
