package io.chipstream.studies.sweep;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.coding.Fill;
import io.chipstream.scenario.RunLength;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every combination of some values, with every seed. Its points are numbered from 0; the seed
 * changes fastest, and the first path slowest.
 *
 * @param text what {@code file} held, so that an edit cannot change the sweep while it runs
 * @param frames of each point; 0 for its scenario's
 * @param untilErrors a point stops once each of its channels has so many; 0 for never
 */
public record Sweep(
    String file,
    String text,
    List<String> overrides,
    List<Varied> varied,
    long firstSeed,
    int seeds,
    long frames,
    long untilErrors)
    implements Serializable {
  public static final int MOST_POINTS = 10_000;

  private static final String SEED = "seed";

  /** As for a run that has no blocks. */
  private static final long USUAL_FRAMES = 100;

  /**
   * Checks every combination, and tells {@code warnings} what they are warned of, and {@code files}
   * those that they name.
   */
  public static Sweep of(
      Path file,
      List<String> overrides,
      List<Varied> varied,
      int seeds,
      long frames,
      long untilErrors,
      Consumer<String> warnings,
      Consumer<Path> files) {
    double points =
        varied.stream().mapToDouble(each -> each.values().size()).reduce(seeds, (a, b) -> a * b);
    if (points > MOST_POINTS) {
      throw new BadInputException(
          "the sweep has %.0f points, and the limit is %d".formatted(points, MOST_POINTS));
    }
    if (varied.stream().map(Varied::path).distinct().count() < varied.size()) {
      throw new BadInputException("--vary names a path twice");
    }
    if (seeds > 1 && varied.stream().anyMatch(Sweep::isSeed)) {
      throw new BadInputException("give --seeds or --vary seed, not both");
    }
    Sweep once =
        new Sweep(
            file.toAbsolutePath().toString(),
            ScenarioReader.textOf(file),
            overrides,
            varied,
            0,
            1,
            frames,
            untilErrors);
    Set<String> doubts = new LinkedHashSet<>();
    long firstSeed = 0;
    for (int point = 0; point < once.points(); point++) {
      Scenario scenario = once.read(file, point);
      if (filledChannels(scenario) == 0) {
        throw new BadInputException(
            "a sweep counts the errors in the channels' fill: give a receiver decode, and a channel that it decodes fill: random");
      }
      doubts.addAll(scenario.warnings(RunLength.of(once.frames(scenario))));
      scenario.files().forEach(files);
      firstSeed = scenario.seed();
    }
    doubts.stream().map(once::asVaried).forEach(warnings);
    return new Sweep(
        once.file, once.text, overrides, varied, firstSeed, seeds, frames, untilErrors);
  }

  /** The seed has a column of its own. */
  static boolean isSeed(Varied key) {
    return key.path().equalsIgnoreCase(SEED);
  }

  public int points() {
    return varied.stream().mapToInt(each -> each.values().size()).reduce(seeds, (a, b) -> a * b);
  }

  /** One for each path. */
  public List<String> values(int point) {
    String[] values = new String[varied.size()];
    for (int i = values.length - 1, rest = point / seeds; i >= 0; i--) {
      List<String> all = varied.get(i).values();
      values[i] = all.get(rest % all.size());
      rest /= all.size();
    }
    return List.of(values);
  }

  private List<String> settings(int point) {
    List<String> values = values(point);
    Stream<String> own =
        IntStream.range(0, values.size()).mapToObj(i -> varied.get(i).path() + "=" + values.get(i));
    return Stream.concat(
            own, seeds > 1 ? Stream.of(SEED + "=" + (firstSeed + point % seeds)) : Stream.empty())
        .toList();
  }

  /** How a message names it. */
  public String name(int point) {
    return "point %d of %d (%s)".formatted(point + 1, points(), String.join(", ", settings(point)));
  }

  Scenario scenario(int point) {
    return read(Path.of(file), point);
  }

  private Scenario read(Path named, int point) {
    try {
      return ScenarioReader.read(
          named, text, Stream.concat(overrides.stream(), settings(point).stream()).toList());
    } catch (BadInputException e) {
      String message = asVaried("" + e.getMessage());
      throw new BadInputException(
          message.contains("--vary ") || points() == 1
              ? message
              : "at " + name(point) + ", " + message,
          e);
    }
  }

  private String asVaried(String message) {
    return varied.stream()
        .reduce(
            message,
            (text, each) ->
                text.replace("--set " + each.path() + "=", "--vary " + each.path() + "="),
            (a, b) -> a);
  }

  long frames(Scenario scenario) {
    return frames > 0 ? frames : scenario.frames().orElse(USUAL_FRAMES);
  }

  /** How many of its rows will have blocks. */
  static long filledChannels(Scenario scenario) {
    return scenario.receivers().stream()
        .flatMap(receiver -> receiver.decode().stream())
        .filter(setup -> setup.channel().fill() != Fill.NONE)
        .mapToLong(setup -> setup.channel().formats(setup.transmitter().cell()).size())
        .sum();
  }
}
