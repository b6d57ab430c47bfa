package io.chipstream.scenario.document;

import java.util.Optional;
import java.util.function.Supplier;

/** Gives up on one part of a document, whose fault is already noted. */
public final class Unusable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unusable() {
    super(null, null, false, false);
  }

  /** Makes a part, or nothing if it proves unusable, so that the other parts are still checked. */
  public static <T> Optional<T> attempt(Supplier<T> part) {
    try {
      return Optional.of(part.get());
    } catch (Unusable e) {
      return Optional.empty();
    }
  }
}
