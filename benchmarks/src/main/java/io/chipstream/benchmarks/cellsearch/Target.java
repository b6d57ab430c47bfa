package io.chipstream.benchmarks.cellsearch;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A scene, and what the search must make of it.
 *
 * @param multiCell whether it counts towards the rate of cells that are not there
 */
record Target(String name, Consumer<Trial> scene, boolean multiCell, List<Limit> limits) {

  /** A bound on one figure of a tally. The pattern formats the figure. */
  record Limit(String pattern, ToDoubleFunction<Tally> figure, DoublePredicate holds) {
    boolean isMetBy(Tally tally) {
      return holds.test(figure.applyAsDouble(tally));
    }

    String describe(Tally tally) {
      String text = String.format(Locale.ROOT, pattern, figure.applyAsDouble(tally));
      return isMetBy(tally) ? text : text + " (MISSED)";
    }
  }

  /** The targets that the docs state. */
  static List<Target> required(Mode mode) {
    Scenes scenes = new Scenes(mode);
    boolean case1 = !mode.isLowRate() && mode.schCase() == 1;
    double mostHz = case1 ? 350 : 250;
    double leastFound = mode.samplesPerChip() == 1 ? 6 : 6.5;
    Limit frequency =
        new Limit("%.0f Hz", t -> t.percentile(95, Outcome::frequencyErrorHz), hz -> hz <= mostHz);
    Limit power =
        new Limit("%.1f dB", t -> t.percentile(95, Outcome::syncPowerErrorDb), db -> db <= 3);
    return List.of(
        single("weakest cell", scenes.oneCell(mode.leastSnrDb()), right(95), frequency, power),
        several("seven cells", scenes.sevenCells(), found(leastFound)),
        several("one code group", scenes.oneGroup(3), right(95)),
        several("three paths", scenes.threePaths(), right(95)),
        single("case-1 fading", scenes.fading("case-1", -5), right(90)),
        single("case-3 fading", scenes.fading("case-3", -5), right(90)),
        single("TS 25.123 levels", scenes.detectable(), right(95)));
  }

  /** Harder conditions. A lone cell is 2 dB above the weakest that must be found without them. */
  static List<Target> conditions(Mode mode) {
    Scenes scenes = new Scenes(mode);
    double snrDb = mode.leastSnrDb() + 2;
    List<Target> targets = new ArrayList<>();
    targets.add(single("clock drift", scenes.drifting(snrDb), right(95)));
    targets.add(single("DC spike", scenes.dcSpike(snrDb), right(95)));
    if (mode.isLowRate()) {
      targets.add(single("quadruple S2", scenes.quadrupleS2(snrDb), right(95)));
    }
    targets.add(several("seven offsets", scenes.sevenOffsets(), found(6)));
    targets.add(several("seven timings", scenes.sevenUnsynchronised(), found(6)));
    targets.add(several("loaded beacon slots", scenes.loaded(), found(2)));
    return targets;
  }

  private static Target single(String name, Consumer<Trial> scene, Limit... limits) {
    return new Target(name, scene, false, List.of(limits));
  }

  private static Target several(String name, Consumer<Trial> scene, Limit limit) {
    return new Target(name, scene, true, List.of(limit));
  }

  private static Limit right(double leastPercent) {
    return new Limit("%.1f%% right", Tally::percentRight, percent -> percent >= leastPercent);
  }

  private static Limit found(double leastMean) {
    return new Limit("%.2f found", Tally::meanRight, mean -> mean >= leastMean);
  }

  boolean isMetBy(Tally tally) {
    return limits.stream().allMatch(limit -> limit.isMetBy(tally));
  }

  String describe(Tally tally) {
    return limits.stream().map(limit -> limit.describe(tally)).collect(Collectors.joining(", "))
        + ", %d false".formatted(tally.invented());
  }
}
