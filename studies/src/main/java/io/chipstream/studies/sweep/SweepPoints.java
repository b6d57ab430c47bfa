package io.chipstream.studies.sweep;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.engine.Emulator;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.input.BadInputException;
import io.chipstream.input.Fingerprint;
import io.chipstream.kernels.Kernels;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.Schedule;
import io.chipstream.studies.channels.ChannelRows;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs a sweep's points, and keeps each in a file that is named by all that it depends on. So a
 * sweep that is stopped, or given more values, runs only the points that it lacks.
 */
public record SweepPoints(Sweep sweep, SweepStore store) {
  /** It is part of each file's name. Raise it when a point's figures or their form change. */
  private static final int VERSION = 1;

  private static final JsonMapper JSON = new JsonMapper();

  /**
   * What became of a point.
   *
   * @param file empty if it failed
   * @param failure empty if it did not
   * @param ranNow false if an earlier call had finished it
   */
  public record Ending(int point, String file, String failure, boolean ranNow)
      implements Serializable {
    public boolean failed() {
      return file.isEmpty();
    }
  }

  /** {@code progress} is told the share of the point's frames that are done. */
  public Ending run(int point, int threads, DoubleConsumer progress) {
    try {
      Scenario scenario = sweep.scenario(point);
      long frames = sweep.frames(scenario);
      String identity =
          Stream.of(VERSION, scenario.digest(), frames, sweep.untilErrors(), Kernels.name())
              .map(String::valueOf)
              .collect(Collectors.joining(" "));
      String file = "points/" + Fingerprint.of(identity) + ".json";
      if (read(file).isPresent()) {
        return new Ending(point, file, "", false);
      }
      byte[] result = JSON.writeValueAsBytes(measure(scenario, frames, threads, progress));
      store.replace(file, out -> out.write(result));
      return new Ending(point, file, "", true);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      return new Ending(
          point,
          "",
          sweep.name(point) + " failed: " + (e instanceof BadInputException ? e.getMessage() : e),
          true);
    }
  }

  private PointResult measure(
      Scenario scenario, long frames, int threads, DoubleConsumer progress) {
    long channels = Sweep.filledChannels(scenario);
    try (Emulator emulator = Emulator.of(RunPlan.ofScores(scenario, threads), frames)) {
      long made = 0;
      while (emulator.hasNextFrame()
          && (sweep.untilErrors() == 0
              || emulator.scores().stream()
                      .filter(score -> score.blockErrors() >= sweep.untilErrors())
                      .count()
                  < channels)) {
        emulator.nextFrame();
        progress.accept((double) ++made / frames);
      }
      return new PointResult(
          scenario.seed(),
          made,
          scenario.blockedUsers().size(),
          ChannelRows.of(scenario, Schedule.EMPTY, emulator.totals(), made, /* allBusy= */ false));
    }
  }

  /** A file that a crash has left damaged counts as missing. */
  private Optional<PointResult> read(String file) throws IOException {
    try (InputStream in = store.open(file).orElse(null)) {
      return in == null
          ? Optional.empty()
          : Optional.ofNullable(JSON.readValue(in, PointResult.class));
    } catch (JacksonException damaged) {
      return Optional.empty();
    }
  }

  public PointResult result(Ending ending) throws IOException {
    return read(ending.file()).orElseThrow(() -> new NoSuchFileException(ending.file()));
  }

  public static List<String> failures(Collection<Ending> endings) {
    return endings.stream().filter(Ending::failed).map(Ending::failure).toList();
  }
}
