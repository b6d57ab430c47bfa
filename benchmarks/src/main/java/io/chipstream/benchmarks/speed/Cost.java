package io.chipstream.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a run took, in seconds on the clock and of all processors together. */
record Cost(double seconds, double processorSeconds) {
  /** The place in {@code /proc/self/stat}, after the name, of the children's user time. */
  private static final int CHILDREN_FIELD = 13;

  private static final double TICKS_A_SECOND = 100;

  /** How many times as long as the shorter run the longer is. */
  static final int LENGTHS = 5;

  /** Runs so many frames. */
  interface Trial {
    Cost run(int frames) throws IOException, InterruptedException;
  }

  /**
   * The cost of one more frame: the difference between a run and a shorter one, which takes out
   * start-up and most of the compiling.
   */
  static Cost ofOneFrame(Trial trial, int frames) throws IOException, InterruptedException {
    int few = Math.max(1, frames / LENGTHS);
    int more = Math.max(1, frames - few);
    Cost first = trial.run(few);
    Cost second = trial.run(few + more);
    Cost frame =
        new Cost(
            (second.seconds - first.seconds) / more,
            (second.processorSeconds - first.processorSeconds) / more);
    if (frame.seconds <= 0 || frame.processorSeconds <= 0) {
      throw new Child.Failure("its longer run cost no more than its shorter: give more --frames");
    }
    return frame;
  }

  /** The processor time of all this JVM's children that have ended. */
  static double ofChildren() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"));
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[CHILDREN_FIELD]) + Long.parseLong(fields[CHILDREN_FIELD + 1]))
        / TICKS_A_SECOND;
  }
}
