package io.chipstream.benchmarks.cellsearch;

import io.chipstream.formats.search.Correction;
import io.chipstream.phy.propagation.ReceiverFaults;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOFunction;

/**
 * Measures the search of files: from radios that are off frequency, and what that costs the rest.
 */
final class RadioRows {
  record Figures(String text, boolean met) {}

  private static final double MOST_COST = 1.2;
  private static final int TIMED_WINDOWS = 20;
  private static final int TIMED_ROUNDS = 7;
  private static final int NOISE_WINDOWS_A_TRIAL = 25;

  private final Mode mode;
  private final Scenes scenes;
  private final long firstSeed;
  private final int trials;

  RadioRows(Mode mode, long firstSeed, int trials) {
    this.mode = mode;
    this.scenes = new Scenes(mode);
    this.firstSeed = firstSeed;
    this.trials = trials;
  }

  Map<String, IOFunction<FileBench, Figures>> byName() {
    Map<String, IOFunction<FileBench, Figures>> rows = new LinkedHashMap<>();
    rows.put("crystal, 20 dB", bench -> found(bench, scenes.oneCell(20).andThen(crystal(20, 90))));
    rows.put(
        "crystal, -10 dB", bench -> found(bench, scenes.oneCell(-10).andThen(crystal(20, 90))));
    rows.put(
        "crystal just out of reach, two cells",
        bench -> found(bench, scenes.synchronous(2, 10).andThen(crystal(4, 20))));
    rows.put(
        "crystal, loaded cell",
        bench -> found(bench, scenes.loadedCell(10).andThen(crystal(20, 90))));
    rows.put(
        "crystal, case-3 fading, 0 dB",
        bench -> found(bench, scenes.fading("case-3", 0).andThen(crystal(20, 90))));
    rows.put(
        "tuned amiss, 10 dB",
        bench ->
            found(
                bench,
                scenes
                    .oneCell(10)
                    .andThen(t -> t.stations.get(0).offsetHz = t.uniform(-250e3, 250e3))));
    rows.put(
        "clock off alone, two cells",
        bench ->
            found(
                bench,
                scenes.synchronous(2, 10).andThen(crystal(10, 90)).andThen(RadioRows::tuneOut)));
    rows.put("on frequency, weak", this::sensitivity);
    rows.put("on frequency, fading", bench -> uncorrected(bench, scenes.fading("case-2", 10)));
    rows.put("on frequency, time at 10 dB", bench -> time(bench, 10));
    rows.put("on frequency, time at the threshold", bench -> time(bench, mode.leastSnrDb() - 2));
    rows.put("noise, short files", bench -> noise(bench, trials, 1));
    rows.put("noise, a long file", bench -> noise(bench, 1, NOISE_WINDOWS_A_TRIAL * trials));
    return rows;
  }

  private static Consumer<Trial> crystal(double leastPpm, double mostPpm) {
    return trial -> {
      double ppm = trial.uniform(leastPpm, mostPpm) * (trial.random.nextBoolean() ? 1 : -1);
      trial.faults = new ReceiverFaults(ppm, OptionalDouble.empty(), 0, 0);
      trial.stations.forEach(station -> station.offsetHz = 0);
    };
  }

  /** As when a user has found the carrier's offset, and tunes to it. */
  private static void tuneOut(Trial trial) {
    trial.stations.forEach(
        station -> station.offsetHz = -trial.faults.carrierOffsetHz(Trial.CARRIER_HZ));
  }

  /** Every other file has I and Q swapped. */
  private Figures found(FileBench bench, Consumer<Trial> scene) throws IOException {
    int right = 0;
    long invented = 0;
    double milliseconds = 0;
    for (long seed = firstSeed; seed < firstSeed + trials; seed++) {
      boolean swapped = seed % 2 == 0;
      Trial trial = bench.write(scene, seed, 1, swapped);
      FileBench.Result result = bench.search();
      Outcome outcome = new Outcome(trial, result.windows().get(0), result.milliseconds());
      boolean saidSwapped = result.correction().map(Correction::mirrored).orElse(false);
      right +=
          outcome.allRight() && outcome.frequencyErrorHz() < 1000 && saidSwapped == swapped ? 1 : 0;
      invented += outcome.invented();

      milliseconds += result.milliseconds();
    }
    return new Figures(
        "%d of %d right, %d false cells, %.1f s a file"
            .formatted(right, trials, invented, milliseconds / trials / 1000),
        right >= 0.9 * trials);
  }

  /** Where half the cells are missed, every one that the narrow search finds must stay as it is. */
  private Figures sensitivity(FileBench bench) throws IOException {
    int found = 0;
    int same = 0;
    for (long seed = firstSeed; seed < firstSeed + trials; seed++) {
      bench.write(scenes.oneCell(mode.leastSnrDb() - 2), seed, 1, false);
      FileBench.Result narrow = bench.searchNarrowly();
      if (!narrow.windows().get(0).isEmpty()) {
        found++;
        same += bench.search().windows().equals(narrow.windows()) ? 1 : 0;
      }
    }
    return new Figures(
        "the narrow search finds a cell in %d of %d files, and %d of those give the same digits"
            .formatted(found, trials, same),
        same == found);
  }

  /** Fading shifts power from path to path, which must not pass for an error of the clock. */
  private Figures uncorrected(FileBench bench, Consumer<Trial> scene) throws IOException {
    int corrections = 0;
    for (long seed = firstSeed; seed < firstSeed + trials; seed++) {
      bench.write(scene, seed, 1, false);
      corrections += bench.search().correction().isPresent() ? 1 : 0;
    }
    return new Figures(
        "%d corrections in %d files".formatted(corrections, trials), corrections == 0);
  }

  private Figures time(FileBench bench, double snrDb) throws IOException {
    bench.write(scenes.oneCell(snrDb), firstSeed, TIMED_WINDOWS, false);
    List<Double> ratios = new ArrayList<>();
    for (int round = 0; round < TIMED_ROUNDS; round++) {
      ratios.add(1 / bench.searchNarrowly().milliseconds() * bench.search().milliseconds());
    }
    Collections.sort(ratios);
    double median = ratios.get(TIMED_ROUNDS / 2);
    return new Figures("%.2f times the narrow search".formatted(median), median <= MOST_COST);
  }

  /** The windows' own false cells are those of the narrow search, which the part "noise" counts. */
  private Figures noise(FileBench bench, int files, int windows) throws IOException {
    long cells = 0;
    int corrections = 0;
    double milliseconds = 0;
    for (int i = 0; i < files; i++) {
      bench.write(scenes.noise(0.001), firstSeed + (long) i * windows, windows, false);
      FileBench.Result result = bench.search();
      cells += result.windows().stream().mapToLong(List::size).sum();
      corrections += result.correction().isPresent() ? 1 : 0;
      milliseconds += result.milliseconds();
    }
    return new Figures(
        "%d cells and %d corrections in %d windows, %.1f s a file"
            .formatted(cells, corrections, files * windows, milliseconds / files / 1000),
        corrections == 0 && cells <= Math.ceil(3 * 0.001 * files * windows));
  }
}
