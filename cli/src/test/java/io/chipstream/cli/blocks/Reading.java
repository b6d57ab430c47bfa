package io.chipstream.cli.blocks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.cli.Cli;
import io.chipstream.cli.Console;
import io.chipstream.cli.sort.ExternalSort;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.BlockValue;
import io.chipstream.schemas.UndecodableException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import picocli.CommandLine;

/**
 * What reading a blocks file gives.
 *
 * @param blocks in the order of sending, as "line channel frame.index hex", or "line bad: text"
 */
record Reading(List<String> blocks, List<String> faults, String warnings) {
  static final String SCENARIO_TEXT =
      """
      air_interface: tdd-1.28
      cells:
        - id: north
          cell_parameter: 19
          beacon: {service: bch}
          channels:
            - id: dpch
              slots: [4]
              codes: [1, 2, 3, 4, 5, 6, 7, 8]
              tfci_bits: 16
              transport:
                - {id: dcch, block_bits: 148, tti_ms: 40, coding: conv-1/3, max_blocks: 2}
                - {id: données, block_bits: 12, tti_ms: 20, coding: conv-1/3, max_blocks: 2}
      terminals:
        - id: phone
          cell: north
          channels:
            - id: dpch
              slots: [1]
              codes: [1]
              spreading_factor: 4
              tfci_bits: 16
              transport: [{id: dcch, block_bits: 148, tti_ms: 40, coding: conv-1/3}]
      receivers: [{id: probe, cell_search: false}]
      links: [{from: north, to: probe}]
      """;

  private static final Scenario SCENARIO = ScenarioReader.parse(SCENARIO_TEXT);

  /** Reads {@code content} as a file called "input". */
  static Reading of(byte[] content, String... options) throws IOException {
    Path folder = Files.createTempDirectory("blocks");
    Path file = Files.write(folder.resolve("input"), content);
    try {
      return of(file, options);
    } finally {
      Files.delete(file);
      Files.delete(folder);
    }
  }

  static Reading of(Path file, String... options) {
    StringWriter err = new StringWriter();
    Console console = new Console(new PrintWriter(err), new PrintWriter(err));
    try (SortedBlocks sorted = BlockFileReader.read(options(file, options), SCENARIO, console)) {
      List<String> blocks = new ArrayList<>();
      sorted.entries().forEach(entry -> blocks.add(entry.minor() + " " + describe(entry)));
      return new Reading(blocks, sorted.firstFaults(), err.toString());
    }
  }

  static BlockFileOptions options(Path file, String... more) {
    BlockFileOptions options = new BlockFileOptions();
    new CommandLine(options).parseArgs(Cli.strings("--blocks", file, List.of(more)));
    return options;
  }

  private static String describe(ExternalSort.Entry entry) {
    if (!SortedBlocks.hasPlace(entry)) {
      return "bad: " + new String(entry.value(), UTF_8);
    }
    try {
      BlockValue block = BlockValue.parse(entry.value());
      return "%s %d.%d %s"
          .formatted(
              block.channel(),
              block.frame(),
              block.index(),
              HexFormat.of().formatHex(block.bits()));
    } catch (UndecodableException e) {
      throw new AssertionError(e);
    }
  }

  /** The blocks without their lines. */
  List<String> contents() {
    return blocks.stream().map(block -> block.substring(block.indexOf(' ') + 1)).toList();
  }

  /** Each block's "frame.index". */
  List<String> places() {
    return blocks.stream().map(block -> block.split(" ", -1)[2]).toList();
  }
}
