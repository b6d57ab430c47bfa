package io.chipstream.cli;

import static java.util.Objects.requireNonNull;

import io.chipstream.cli.print.Consoles;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.trace.TraceImport;
import io.chipstream.input.BadInputException;
import io.chipstream.input.GivenFiles;
import io.chipstream.input.Numbers;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code chipstream import}. */
@Command(name = "import", description = "Turns a ray tracer's output into a trace.")
final class ImportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "Sionna's a and tau in an .npz, or Q-D's JSON.")
  private Path file;

  @Option(names = "--out", paramLabel = "TRACE.csv", required = true, description = "The trace.")
  private Path out;

  @Option(names = "--step-s", paramLabel = "S", description = "The time between its snapshots.")
  private @Nullable Double stepSeconds;

  @Option(
      names = "--carrier-mhz",
      paramLabel = "F",
      description = "The carrier, at which delays give Q-D's paths their phase and Doppler shift.")
  private @Nullable Double carrierMhz;

  @Override
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    TraceImport job =
        new TraceImport(
            file,
            checked("--step-s", stepSeconds, 1e-9, 1e6, 1),
            checked("--carrier-mhz", carrierMhz, 1, 100_000, 1e6),
            console::warn);
    if (Files.isDirectory(out)) {
      throw new BadInputException("--out " + out + " is a folder; name the trace's file");
    }
    GivenFiles given = new GivenFiles();
    given.add("FILE", file);
    given.requireOutside("--out", List.of(out));
    RunFolder.prepare(requireNonNull(out.toAbsolutePath().getParent()));
    console.println("Wrote %d rows to %s.".formatted(job.writeTo(out), out));
    return 0;
  }

  private static OptionalDouble checked(
      String option, @Nullable Double value, double least, double most, double unit) {
    if (value != null && !(value >= least && value <= most)) {
      throw new BadInputException(
          "%s %s: expected %s to %s"
              .formatted(option, value, Numbers.show(least), Numbers.show(most)));
    }
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value * unit);
  }
}
