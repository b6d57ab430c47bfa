package io.chipstream.jobs;

import java.util.Locale;

/** The topics of a run. Each is named by a prefix, a dot and its suffix. */
public enum Topic {
  BLOCKS,
  CHIPS,
  CELL_SEARCH,
  DECODED,
  REJECTED,
  RUNS;

  /** The header that names the run for which a blocks file was published. */
  public static final String RUN_HEADER = "chipstream.run";

  /** The header that gives a block's line in that file, in decimal. */
  public static final String LINE_HEADER = "chipstream.line";

  public String suffix() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
