package io.chipstream.formats.blocks;

import io.chipstream.input.BadInputException;
import io.chipstream.input.TextFiles;
import io.chipstream.scenario.Scenario;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Tells what kind of file {@code --blocks} names, and reads it in one pass, so a pipe will do. */
final class BlockFileReader {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path file;
  private final CaptureChoice choice;
  private final Scenario scenario;
  private final Consumer<String> warnings;
  private final Consumer<String> progress;
  private final BlockFile blocks;

  BlockFileReader(
      Path file,
      CaptureChoice choice,
      Scenario scenario,
      Consumer<String> warnings,
      Consumer<String> progress,
      BlockFile blocks) {
    this.file = file;
    this.choice = choice;
    this.scenario = scenario;
    this.warnings = warnings;
    this.progress = progress;
    this.blocks = blocks;
  }

  void read() {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInputException(
          file + (Files.exists(file) ? " is a folder, not a file" : " does not exist"));
    }
    // The stream of Files.newInputStream seeks, which fails on a pipe.
    try (InputStream in =
        new BufferedInputStream(new FileInputStream(file.toFile()), BUFFER_BYTES)) {
      if (FileKind.of(in) == FileKind.GZIP) {
        try (InputStream unpacked = new GZIPInputStream(in, BUFFER_BYTES)) {
          read(new BufferedInputStream(unpacked, BUFFER_BYTES));
        }
      } else {
        read(in);
      }
    } catch (EOFException e) {
      throw new BadInputException(file + " is cut short", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    if (blocks.size() == 0) {
      warnings.accept(file + " holds no blocks");
    }
  }

  private void read(InputStream in) throws IOException {
    FileKind kind = FileKind.of(in);
    if (!kind.isCapture() && !choice.equals(CaptureChoice.NONE)) {
      throw new BadInputException(
          "%s is not a pcap or pcapng capture, which --capture and --to are for; it looks like %s"
              .formatted(file, kind));
    }
    switch (kind) {
      case PCAP, PCAPNG -> readCapture(kind, new BinaryInput(in));
      case AVRO -> readAvro(new BinaryInput(in));
      case TEXT -> JsonLinesReader.read(TextFiles.open(in), this::line);
      case GZIP -> throw new MalformedFileException("it is " + kind + "; " + FileKind.EXPECTED);
    }
  }

  private void line(long number, byte[] text) {
    blocks.line(number, text);
    if (number % 4096 == 0) {
      progress.accept("Reading " + file + ": line " + number);
    }
  }

  private void readAvro(BinaryInput in) throws IOException {
    try {
      AvroContainerReader.read(in, blocks::block);
    } catch (EOFException e) {
      cutShort(blocks.size(), "record", e);
    }
  }

  private void readCapture(FileKind kind, BinaryInput in) throws IOException {
    CaptureSetup setup = choice.setup(file, scenario);
    try (CaptureBlocks capture = new CaptureBlocks(setup, blocks::packet)) {
      try {
        if (kind == FileKind.PCAP) {
          PcapReader.read(in, capture::accept);
        } else {
          PcapngReader.read(in, capture::accept);
        }
      } catch (EOFException e) {
        cutShort(capture.packets(), "packet", e);
      }
      capture.emit(blocks::block);
      capture.warnings().forEach(warning -> warnings.accept(file + ": " + warning));
    }
  }

  private void cutShort(long whole, String unit, EOFException end) throws EOFException {
    if (whole == 0) {
      throw end;
    }
    warnings.accept(
        "%s is cut short after %s %d; the whole ones are used".formatted(file, unit, whole));
  }
}
