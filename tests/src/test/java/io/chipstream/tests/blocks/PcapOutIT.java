package io.chipstream.tests.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.formats.blocks.Captures;
import io.chipstream.formats.blocks.Captures.Timed;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.tests.Cli;
import io.chipstream.tests.Clients;
import io.chipstream.tests.TestBroker;
import io.chipstream.tests.own.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark's {@code tshark} judges what {@code --pcap} writes. */
@Timeout(600)
class PcapOutIT {
  private static final String LINK =
      """
      air_interface: tdd-1.28
      frames: 96
      cells:
        - id: home
          cell_parameter: 1
          beacon: {service: bch, fill: random}
          channels:
            - {id: speech, slots: 4, codes: [1, 2], service: rmc-12.2, fill: pn9}
            - {id: packet, slots: [5, 6], codes: [1, 2, 3, 4, 5, 6], tfci_bits: 16, transport: [{id: data, block_bits: 332, max_blocks: 4, tti_ms: 20, coding: turbo}]}
      terminals: [{id: caller, cell: home, channels: [{id: up, slots: 1, codes: 1, spreading_factor: 8, service: rmc-12.2, fill: pn9}]}]
      receivers: [{id: phone, noise_dbm: -110, cell_search: false, decode: [home/beacon, home/speech, home/packet, caller/up]}]
      links:
        - {from: home, to: phone, gain_db: -85, delay_chips: 4, profile: vehicular-a, speed_kmh: 30}
        - {from: caller, to: phone, gain_db: -85}
      """;
  private static final List<String> PAYLOAD = List.of("--capture", "payload", "--to", "home/data");
  private static final String OWN = "udp.dstport == 5353";

  @TempDir Path folder;
  private Path scenario;
  private Path sent;
  private Path out;

  @BeforeEach
  void write() throws IOException {
    Clients.assumeInstalled();
    scenario = Files.writeString(folder.resolve("link.yaml"), LINK);
    Random random = new Random(3);
    List<Timed> packets = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      byte[] payload = new byte[1 + random.nextInt(300)];
      random.nextBytes(payload);
      packets.add(new Timed(50_000L * i, Captures.ipv4(Captures.udp(5353, payload))));
    }
    sent = Files.write(folder.resolve("sent.pcap"), Captures.pcap(packets));
    out = folder.resolve("out.pcapng");
  }

  private List<String> tshark(Path file, String filter, String... fields) throws Exception {
    return Clients.run(
            folder,
            "tshark",
            "-r",
            file,
            "--enable-heuristic",
            "fp_udp",
            "-Y",
            filter,
            "-T",
            "fields",
            Stream.of(fields).map(field -> "-e" + field).toList())
        .lines()
        .filter(line -> !line.startsWith("Running as"))
        .toList();
  }

  private static List<String> speech(Path run) throws IOException {
    return Results.lines(run.resolve(RunFolder.DECODED)).stream()
        .filter(line -> line.get("channel").asText().equals("speech-dtch"))
        .map(line -> line.get("frame") + " " + line.get("bits"))
        .toList();
  }

  private void assertSamePackets() throws Exception {
    assertThat(tshark(out, OWN, "frame.len", "udp.payload"))
        .hasSize(12)
        .isEqualTo(tshark(sent, OWN, "frame.len", "udp.payload"));
  }

  @Test
  void packetsComeBackAndOtherBlocksOpenAsGsmtapAndIub() throws Exception {
    Path run =
        Results.direct(
            scenario,
            "run",
            "--blocks",
            sent,
            "--capture",
            "payload",
            "--to",
            "home/data",
            "--pcap",
            out);
    assertSamePackets();
    List<JsonNode> decoded = Results.lines(run.resolve(RunFolder.DECODED));
    Map<String, Long> counts =
        decoded.stream()
            .collect(
                Collectors.groupingBy(line -> line.get("channel").asText(), Collectors.counting()));
    assertThat(tshark(out, "gsmtap", "frame.time_epoch"))
        .hasSize(counts.get("bch").intValue())
        .startsWith("0.000000000", "0.020000000");
    long ttis =
        decoded.stream().filter(line -> line.get("channel").asText().matches(".*-d[tc]ch")).count();
    // Each of the four bearers starts with a control frame.
    assertThat(tshark(out, "fp && !_ws.malformed", "frame.number")).hasSize((int) ttis + 4);
    Path again =
        Results.direct(
            scenario,
            "again",
            "--blocks",
            out,
            "--capture",
            "iub-fp",
            "--to",
            "home/speech-dtch",
            "--udp-port",
            tshark(out, "fp && udp.length == 44", "udp.dstport").get(0),
            "--set",
            "cells.home.channels.speech.fill=none");
    assertThat(speech(again)).isNotEmpty().isEqualTo(speech(run));

    Cli.succeed(
        "decode",
        RunFolder.meta(run, "phone"),
        "--scenario",
        scenario,
        "--channel",
        "home/packet",
        "--blocks",
        sent,
        PAYLOAD,
        "--pcap",
        out);
    assertSamePackets();
  }

  @Test
  void aPacketThatDoesNotComeBackWholeIsCounted() throws Exception {
    Cli call =
        Cli.succeed(
            "run",
            scenario,
            "--direct",
            "--out",
            folder.resolve("run"),
            "--set",
            "links.0.gain_db=-123",
            "--blocks",
            sent,
            PAYLOAD,
            "--pcap",
            out);
    List<String> back = tshark(out, OWN, "udp.payload");
    assertThat(back).hasSizeBetween(1, 11).isSubsetOf(tshark(sent, OWN, "udp.payload"));
    assertThat(call.err()).contains("did not come back whole: " + (12 - back.size()));
  }

  @Test
  void recordFindsThePacketsThatReplaySent() throws Exception {
    KafkaEndpoint kafka = TestBroker.fresh();
    List<String> broker = TestBroker.args(kafka);
    Cli.succeed("replay", scenario, "--blocks", sent, PAYLOAD, broker);
    Cli.succeed("run", scenario, broker);
    Cli.succeed("record", broker, "--out", folder.resolve("run"), "--pcap", out);
    assertSamePackets();
  }

  @Test
  void theCaptureThatIsSentIsNeverWrittenOver() {
    Cli call =
        Cli.run(
            "run",
            scenario,
            "--direct",
            "--out",
            folder.resolve("run"),
            "--blocks",
            sent,
            PAYLOAD,
            "--pcap",
            sent);
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("would be lost");
  }
}
