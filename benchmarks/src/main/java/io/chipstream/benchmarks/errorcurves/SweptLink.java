package io.chipstream.benchmarks.errorcurves;

import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.SweepPoints;
import io.chipstream.studies.sweep.Varied;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.study.LocalSweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A scenario with one link, whose gain a sweep varies. It lies in a file, so that {@code chipstream
 * sweep} can make the same rows.
 */
record SweptLink(Path file) {
  static final Path FOLDER =
      Path.of(System.getProperty("chipstream.root", "."), "out", "error-curves");

  /** A point with many errors needs few blocks. */
  private static final int ENOUGH_ERRORS = 60;

  static SweptLink of(String name, String scenario) {
    try {
      return new SweptLink(Files.writeString(FOLDER.resolve(name + ".yaml"), scenario));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** By gain, the first row of each point. {@code gainsDb} is as {@code --vary} takes it. */
  NavigableMap<Double, ChannelRow> sweep(String gainsDb, long frames, boolean stopEarly) {
    Varied gains = Varied.parse("links.0.gain_db=" + gainsDb);
    Sweep sweep =
        Sweep.of(
            file,
            List.of(),
            List.of(gains),
            1,
            frames,
            stopEarly ? ENOUGH_ERRORS : 0,
            System.err::println,
            named -> {});
    Console quiet =
        new Console(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    try {
      // Points of an earlier build must not pass for this one's.
      Path folder = Files.createTempDirectory(FOLDER, "sweep");
      LocalSweep local = new LocalSweep(sweep, folder, quiet);
      NavigableMap<Double, ChannelRow> rows = new TreeMap<>();
      for (SweepPoints.Ending ending :
          local.run(Runtime.getRuntime().availableProcessors()).endings()) {
        rows.put(
            Double.valueOf(gains.values().get(ending.point())),
            local.points().result(ending).rows().get(0));
      }
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
