package io.chipstream.jobs.source;

import java.io.Serializable;

/** Lets whoever shares a JVM with the source watch its frames go out, and hold them back. */
@FunctionalInterface
public interface Gate extends Serializable {
  Gate OPEN = framesMade -> true;

  /** Whether the source may go on. If not, it soon asks again. */
  boolean admits(long framesMade);
}
