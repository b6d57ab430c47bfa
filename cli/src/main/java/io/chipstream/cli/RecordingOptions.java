package io.chipstream.cli;

import io.chipstream.formats.search.RecordingSearch;
import io.chipstream.input.BadInputException;
import io.chipstream.input.recording.Datatype;
import io.chipstream.input.recording.Recording;
import io.chipstream.input.recording.RecordingOpener;
import io.chipstream.input.recording.SampleOptions;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A recording and how to read it, for the commands that take one. */
@SuppressWarnings("NullAway.Init")
final class RecordingOptions {
  /** What a command does with it. */
  interface Use {
    void accept(Recording recording, RecordingSearch carrier) throws IOException;
  }

  @Parameters(
      paramLabel = "FILE",
      description =
          "Either file of a SigMF recording, an archive, a WAV or .sdriq file, or raw samples.")
  private Path file;

  @Option(
      names = "--format",
      paramLabel = "TYPE",
      description =
          "The samples' type, if the file does not say: cf32, ci16 (or cs16), ci8, cu8 and so on.")
  private @Nullable String format;

  @Option(
      names = "--sample-rate-hz",
      paramLabel = "HZ",
      description = "The sample rate, if the file does not say, as in 19.2e6.")
  private @Nullable Double sampleRateHz;

  @Option(
      names = "--tune-hz",
      paramLabel = "HZ",
      description = "Takes the carrier this far above the recording's centre.")
  private double tuneHz;

  Path file() {
    return file;
  }

  void open(AirInterface air, Console console, Use use) {
    SampleOptions given =
        new SampleOptions(
            Optional.ofNullable(format).map(name -> Datatype.parse(name, "--format")),
            Optional.ofNullable(sampleRateHz));
    try (RecordingOpener opener = new RecordingOpener(given, console::warn)) {
      Recording recording = opener.open(file);
      use.accept(
          recording,
          new RecordingSearch(file, recording, air, tuneHz, console::warn, console::progress));
    } catch (AccessDeniedException e) {
      throw new BadInputException(e.getFile() + " cannot be read: permission denied");
    } catch (IOException e) {
      String cause = Objects.requireNonNullElse(e.getMessage(), "it ends too soon");
      throw new BadInputException(file + " cannot be read: " + cause);
    }
  }
}
