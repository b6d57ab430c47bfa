package io.chipstream.tests.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.tests.Cli;
import io.chipstream.tests.own.Results;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test makes the radio itself, with the textbook pulse. */
class DecodeCommandTest {
  private static final String CAPTURE = "off-air/f1890_s19.2_bw20_0.08s_hackrf_home2.bin";
  private static final Path CELL_85 = Cli.ROOT.resolve("testdata/cases/cell-85.yaml");
  private static final String NETWORK =
      """
      air_interface: %s
      frames: %d
      cells: [{id: home, cell_parameter: 41, %s}]
      %s
      receivers: [{id: r, cell_search: false, decode: [%s/c]}]
      links: [{from: %5$s, to: r, gain_db: 0}]
      """;
  private static final int FRAMES = 20;
  private static final int STEPS = 1024;
  private static final double[] PULSE =
      IntStream.range(0, 16 * STEPS)
          .mapToDouble(i -> SearchCommandTest.rootRaisedCosine(i / (double) STEPS - 8 + 1e-6))
          .toArray();

  @TempDir Path folder;

  /** At 20 dB, 20 ppm fast and 3 kHz off, from a chip to another. */
  private Path radio(
      ComplexBuffer chips, double chipRateHz, double rateHz, double firstChip, int endChip)
      throws IOException {
    Random random = new Random(1);
    double step = chipRateHz / (rateHz * (1 + 20e-6));
    int count = (int) ((endChip - firstChip) / step);
    ByteBuffer data = ByteBuffer.allocate(8 * count).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      double time = firstChip + i * step;
      double re = 0.1 * random.nextGaussian();
      double im = 0.1 * random.nextGaussian();
      for (int chip = Math.max(0, (int) time - 6);
          chip < Math.min(chips.length(), time + 7);
          chip++) {
        double pulse = PULSE[(int) Math.round((time - chip + 8) * STEPS)];
        re += pulse * chips.re()[chip];
        im += pulse * chips.im()[chip];
      }
      double phase = 2 * Math.PI * 3000 * i / rateHz;
      data.putFloat((float) (re * Math.cos(phase) - im * Math.sin(phase)))
          .putFloat((float) (re * Math.sin(phase) + im * Math.cos(phase)));
    }
    return Files.write(folder.resolve("air.cf32"), data.array());
  }

  private static Cli decode(
      Path file, double rateHz, Path scenario, String channel, Object... more) {
    return Cli.succeed(
        "decode",
        file,
        "--sample-rate-hz",
        rateHz,
        "--scenario",
        scenario,
        "--channel",
        channel,
        "--json",
        List.of(more));
  }

  private Path scenario(String air, String sender, String cell, String channel) throws IOException {
    String channels = "channels: [{id: c, fill: random, " + channel + "}]";
    boolean down = sender.equals("home");
    return Files.writeString(
        folder.resolve("s.yaml"),
        NETWORK.formatted(
            air,
            FRAMES,
            cell + (down ? ", " + channels : ""),
            down ? "" : "terminals: [{id: phone, cell: home, " + channels + "}]",
            sender));
  }

  private static List<String> blocks(List<JsonNode> lines) {
    return lines.stream()
        .map(
            line ->
                Stream.of("channel", "frame", "index", "bits").map(line::get).toList().toString())
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tdd-1.28       | 1.28  | home  | beacon: {}                 | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-1.28       | 1.28  | home  | sync: false, beacon: false | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-1.28       | 1.28  | home  | beacon: {}                 | slots: [4, 5], codes: [1, 2, 3]
      tdd-1.28       | 1.28  | home  | sync: false, beacon: false | kind: hs-pdsch, slots: [4, 5], codes: [1, 2, 3, 4, 5, 6], high_speed: {block_bits: 900, modulation: 16qam}
      tdd-1.28       | 1.28  | phone | beacon: {}                 | slots: 1, codes: 2, spreading_factor: 8, service: rmc-12.2
      tdd-1.28-draft | 1.28  | home  | beacon: {}                 | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-3.84       | 3.84  | home  | sync: {case: 2, slot: 0}   | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-3.84       | 3.84  | phone | beacon: {}                 | slots: 10, codes: 2, spreading_factor: 8, service: rmc-12.2
      tdd-3.84-v3.1  | 3.84  | home  | sync: {case: 1, slot: 3}   | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-3.84-v2.3  | 3.84  | home  | sync: {case: 2, slot: 1}   | slots: 4, codes: [1, 2], service: rmc-12.2
      tdd-4.096-v2.0 | 4.096 | home  | sync: {case: 2, slot: 7}   | slots: 4, codes: [1, 2], service: rmc-12.2
      """)
  void everyBlockComesBackAndMakesTheSameChipsAgain(
      String air, double megachips, String sender, String cell, String channel) throws IOException {
    Path scenario = scenario(air, sender, cell, channel);
    Path sent = Results.direct(scenario, "sent");
    ComplexBuffer chips = Results.samples(sent, "r");
    double rateHz = 1.7e6 * megachips + 12_345;
    Cli call =
        decode(
            radio(chips, 1e6 * megachips, rateHz, 1234.37, chips.length()),
            rateHz,
            scenario,
            sender + "/c");

    assertThat(blocks(Results.lines(call)))
        .containsAll(blocks(Results.lines(sent.resolve(RunFolder.DECODED))));
    assertThat(call.err())
        .containsPattern("(29|30)\\d\\d Hz off, and the sample clock (19|20)\\.\\d ppm");
    Path blocks = Files.writeString(folder.resolve("blocks.jsonl"), call.out());
    Files.writeString(scenario, Files.readString(scenario).replace("fill: random, ", ""));
    assertThat(
            RunFolder.data(Results.direct(scenario, "again", "--blocks", blocks, "--strict"), "r"))
        .hasSameBinaryContentAs(RunFolder.data(sent, "r"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"beacon: {}", "sync: false, beacon: false"})
  void aFileThatStartsAndEndsInTheMiddleOfATtiGivesTheBlocksBetween(String cell)
      throws IOException {
    Path scenario =
        scenario("tdd-1.28", "home", cell, "slots: 4, codes: [1, 2], service: rmc-12.2");
    Path sent = Results.direct(scenario, "sent");
    List<JsonNode> all = Results.lines(sent.resolve(RunFolder.DECODED));
    Cli call =
        decode(
            radio(Results.samples(sent, "r"), 1.28e6, 3e6, 3.6 * 12_800, 17 * 12_800),
            3e6,
            scenario,
            "home/c");
    assertThat(Results.lines(call).stream().map(line -> line.get("bits")))
        .containsAll(
            all.stream()
                .filter(line -> line.get("frame").asInt() >= 4 && line.get("frame").asInt() < 16)
                .map(line -> line.get("bits"))
                .toList())
        .isSubsetOf(all.stream().map(line -> line.get("bits")).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"cell-85/dpch", "cell-85/fast"})
  void aThousandFramesOfNoiseGiveNoBlock(String channel) throws IOException {
    Random random = new Random(2);
    byte[] noise = new byte[2 * 1000 * 12_800];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (byte) Math.round(20 * random.nextGaussian());
    }
    Cli call =
        decode(
            Files.write(folder.resolve("noise.ci8"), noise),
            1.28e6,
            CELL_85,
            channel,
            "--format",
            "ci8");
    assertThat(call.out()).isEmpty();
    assertThat(call.err()).contains("parameter 85 was not found");
  }

  private static List<JsonNode> offAir(double tuneMhz, String channel) throws IOException {
    return Results.lines(
        decode(
            Results.outside(CAPTURE),
            19.2e6,
            CELL_85,
            "cell-85/" + channel,
            "--format",
            "ci8",
            "--tune-hz",
            1e6 * tuneMhz));
  }

  /** The bits are other people's traffic, so only their digests are compared. */
  private static List<String> digests(List<JsonNode> blocks) throws NoSuchAlgorithmException {
    List<String> digests = new ArrayList<>();
    for (JsonNode block : blocks) {
      byte[] packed = JsonLines.decoded(block).bits();
      digests.add(HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(packed)));
    }
    return digests;
  }

  @Test
  void aRealCellsBlocksAreFoundWithNoTimingOrFrequencyTold() throws Exception {
    String repeated = "939462d03764bd87646dcc127380979ece5dc0a4eaf8d11bbc5ec2030ecedd9d";
    assertThat(digests(offAir(-3.373, "dpch")))
        .containsExactly(
            "606e43864776a0c3051ee77b798954424606b5b09470d6ea4df04fb02fb61446", repeated, repeated);
    assertThat(digests(offAir(-4.973, "fast")))
        .hasSize(4)
        .contains(
            "80a7d2147be5c01e1e506edd84d6e505cbf3c43c2ed3516d58dad34dad0087ab",
            "d9c0c8e3198295ff4c4184ffa1537d062b68c01024aa7f5d77768311b6d15eca");
    assertThat(offAir(-8.173, "fast").size()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"2.5, dpch", "4.1, fast", "7.3, dpch"})
  void theCapturesLteAloneGivesNoBlock(double tuneMhz, String channel) throws IOException {
    assertThat(offAir(tuneMhz, channel).size()).isZero();
  }
}
