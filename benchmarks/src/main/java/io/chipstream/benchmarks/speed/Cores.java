package io.chipstream.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Chooses cores for {@code taskset}. */
final class Cores {
  private static final String ALLOWED = "Cpus_allowed_list:";

  private Cores() {}

  static int all() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** The first so many of those on which this JVM may run, as a list with commas. */
  static String first(int count) throws IOException {
    if (count > all()) {
      throw new Child.Failure("it needs " + count + " cores");
    }
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith(ALLOWED))
        .flatMap(line -> Arrays.stream(line.substring(ALLOWED.length()).strip().split(",", -1)))
        .map(range -> range.split("-", -1))
        .flatMapToInt(
            ends ->
                IntStream.rangeClosed(
                    Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])))
        .limit(count)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(","));
  }
}
