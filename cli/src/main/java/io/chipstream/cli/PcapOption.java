package io.chipstream.cli;

import static java.util.Objects.requireNonNull;

import io.chipstream.formats.blocks.BlockCapture;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.OutputFiles;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.input.BadInputException;
import io.chipstream.input.GivenFiles;
import io.chipstream.scenario.Scenario;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code --pcap}, for the commands that decode. */
final class PcapOption {
  static final String NAME = "--pcap";

  @Option(
      names = NAME,
      paramLabel = "FILE",
      description = "Writes the decoded blocks as a packet capture.")
  private @Nullable Path file;

  boolean isGiven() {
    return file != null;
  }

  /** Refuses a file that cannot be written or that the call reads, before any work is done. */
  void check(CommandSpec command, Scenario scenario) throws IOException {
    if (file == null) {
      return;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || Files.isDirectory(file)
        || !Files.isWritable(Files.createDirectories(folder))) {
      throw new BadInputException("--pcap " + file + " cannot be written");
    }
    GivenFiles given = Arguments.files(command, scenario);
    given.requireOutside(NAME, List.of(file));
    requireReplaceable(file);
  }

  private static void requireReplaceable(Path file) throws IOException {
    if (BlockCapture.wouldDestroy(file)) {
      throw new BadInputException(
          "--pcap " + file + " would be lost, and is no packet capture. Give another --pcap");
    }
  }

  /**
   * Writes the blocks that a run recorded in a folder, once {@code sent} has told what it was
   * given.
   */
  void write(
      Consumer<BlockCapture> sent,
      Path folder,
      Scenario scenario,
      long startTimeMs,
      Console console)
      throws IOException {
    if (file == null) {
      return;
    }
    try (BlockCapture capture = new BlockCapture(scenario)) {
      sent.accept(capture);
      JsonLines.forEach(
          folder.resolve(RunFolder.DECODED),
          line -> capture.add(line.path("receiver").asText(), JsonLines.decoded(line)));
      write(capture, scenario.wallClock() ? startTimeMs : 0, console);
    }
  }

  void write(BlockCapture capture, long startMs, Console console) throws IOException {
    // The run may have made it since the check.
    requireReplaceable(requireNonNull(file));
    OutputFiles.replace(
        file,
        false,
        out -> {
          BlockCapture.Counts counts = capture.write(out, startMs);
          console.note(
              "%s has %d packets.%s%s"
                  .formatted(
                      file,
                      counts.packets(),
                      counts.packetsLost() == 0
                          ? ""
                          : " Packets that did not come back whole: " + counts.packetsLost() + ".",
                      counts.blocksLeftOut() == 0
                          ? ""
                          : " Blocks left out, since a CRC of their TTI failed or no frame holds them: "
                              + counts.blocksLeftOut()
                              + "."));
        });
  }
}
