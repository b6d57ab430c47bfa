package io.chipstream.jobs;

import java.util.Locale;

/** When output shows to consumers. */
public enum Delivery {
  /** At the next checkpoint, once and once only. */
  EXACTLY_ONCE,
  /** At once; frames may repeat after a failure. */
  AT_LEAST_ONCE;

  /** Its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
