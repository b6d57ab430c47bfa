package io.chipstream.cli;

import io.chipstream.cli.print.Consoles;
import io.chipstream.cli.print.TextTable;
import io.chipstream.formats.blocks.BlockCapture;
import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.input.BadInputException;
import io.chipstream.input.recording.Provenance;
import io.chipstream.phy.acquire.BlindReceiver;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.records.ResultRecords;
import io.chipstream.scenario.RecordedChannel;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code chipstream decode}. */
@Command(name = "decode", description = "Decodes one channel of a known cell from a recording.")
@SuppressWarnings("NullAway.Init")
final class DecodeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RecordingOptions input;

  @Option(
      names = "--scenario",
      required = true,
      paramLabel = "SCENARIO",
      description = "Describes the cell and its channels.")
  private Path scenarioFile;

  @Option(
      names = "--set",
      paramLabel = "PATH=VALUE",
      description = "Changes a key. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--channel",
      required = true,
      paramLabel = "TRANSMITTER/CHANNEL",
      description = "The channel to decode.")
  private String channel;

  @Option(names = "--json", description = "Prints one DecodedBlock a line, which --blocks takes.")
  private boolean json;

  @Mixin private PcapOption pcap;
  @Mixin private BlockFileOptions sent;

  @Override
  public Integer call() throws IOException {
    Console console = Consoles.of(spec);
    Scenario scenario = ScenarioReader.read(scenarioFile, overrides);
    DecodeSetup setup = RecordedChannel.of(scenario, channel);
    if (sent.file().isPresent() && !pcap.isGiven()) {
      throw new BadInputException(
          "--blocks names the capture that was sent, so that --pcap can rebuild its packets. Give --pcap too");
    }
    pcap.check(spec, scenario);
    try (BlockCapture capture = pcap.isGiven() ? new BlockCapture(scenario) : null) {
      if (capture != null && sent.file().isPresent()) {
        try (BlockFile blocks = sent.open(scenario, console)) {
          blocks.forEach(line -> capture.expect(line.value(), line.packet()));
        }
      }
      input.open(
          scenario.air(),
          console,
          (recording, carrier) -> {
            Provenance origin = recording.origin();
            BlindReceiver.Account account =
                carrier.decode(
                    setup,
                    block -> {
                      DecodedBlock record =
                          ResultRecords.decoded(origin.runId(), origin.receiver(), block);
                      console.println(json ? JsonLines.line(record) : line(block));
                      if (capture != null) {
                        capture.add(origin.receiver(), block);
                      }
                    });
            console.note(describe(account, setup));
          });
      if (capture != null) {
        pcap.write(capture, 0, console);
      }
    }
    return 0;
  }

  private static String line(Decoded block) {
    return "frame %d  %s/%s  index %d  %s  %s"
        .formatted(
            block.frame(),
            block.transmitter(),
            block.channel(),
            block.index(),
            block.crcOk() == null ? "no CRC" : "CRC holds",
            HexFormat.of().formatHex(block.bits()));
  }

  private String describe(BlindReceiver.Account account, DecodeSetup setup) {
    int parameter = setup.transmitter().cell().cellParameter();
    if (!account.cellSeen()) {
      return "The cell with parameter %d was not found in %s, so there is no block. `chipstream search` names the cells that are there."
          .formatted(parameter, input.file());
    }
    if (Double.isNaN(account.offsetHz())) {
      return "The cell with parameter %d is there, but no CRC of %s held. It may be idle or too weak, or have other slots, codes or formats."
          .formatted(parameter, channel);
    }
    return "Decoded %d blocks of %s%s. The carrier is %s Hz off%s."
        .formatted(
            account.blocks(),
            channel,
            account.failed() == 0 ? "" : ", and left out " + account.failed() + " whose CRC failed",
            TextTable.fixed(account.offsetHz(), 0),
            // One block says little of a drift.
            account.blocks() > 1
                ? ", and the sample clock " + TextTable.fixed(account.clockPpm(), 1) + " ppm"
                : "");
  }
}
