package io.chipstream.engine.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.engine.Cases;
import io.chipstream.engine.shard.Score;
import io.chipstream.input.BadInputException;
import io.chipstream.phy.coding.TtiBlock;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.scenario.BlockPort;
import io.chipstream.scenario.Scenario;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class HighSpeedTest {
  private static final String CELL =
      """
      air_interface: tdd-1.28
      frames: %d
      cells: [{id: home, cell_parameter: 5, sync: false, beacon: false, channels: [{id: c, %s}]}]
      receivers: [{id: r, cell_search: false, noise_dbm: %s, decode: [home/c]}]
      links: [{from: home, to: r, gain_db: 0, delay_chips: 3}]
      """;
  private static final String TEN_CODES =
      "kind: hs-pdsch, slots: [4, 5], codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], fill: random, ";

  private static Scenario cell(int frames, String channel, double noiseDbm) {
    return Scenario.parse(CELL.formatted(frames, channel, noiseDbm));
  }

  private static Score score(int frames, String channel, double noiseDbm) {
    return Cases.scores(cell(frames, channel, noiseDbm)).get(0);
  }

  static Stream<JsonNode> vectors() throws IOException {
    return new JsonMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(Cases.ROOT.resolve("testdata/hs-dsch.jsonl").toFile())
            .readAll()
            .stream();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("vectors")
  void theBurstsAreThoseOfASeparateModel(JsonNode vector) {
    String channel =
        "kind: hs-pdsch, slots: %s, codes: %s, spreading_factor: %s, high_speed: {block_bits: %s, modulation: %s, soft_bits: %s, redundancy_versions: [%s]}"
            .formatted(
                Stream.of(
                        "slots",
                        "codes",
                        "spreading_factor",
                        "block_bits",
                        "modulation",
                        "soft_bits",
                        "redundancy_version")
                    .map(vector::get)
                    .toArray());
    BlockPort port = cell(1, channel, -100).port("home", "c").orElseThrow();
    TtiBlock block = new TtiBlock(0, HexFormat.of().parseHex(vector.get("block").asText()));
    byte[] sent =
        port.channel()
            .payload()
            .newEncoder("c", port.transmitter().cell(), port.channel().physical())
            .encode(0, (format, frame) -> List.of(block))
            .packed();
    String wanted =
        vector.get("bursts").findValuesAsText("hex").stream().collect(Collectors.joining());
    assertThat(HexFormat.of().formatHex(sent)).startsWith(wanted).hasSize(2 * wanted.length());
  }

  private static double tail(double x) {
    return Erf.erfc(x / Math.sqrt(2)) / 2;
  }

  /** With Gray's map (Proakis, Digital Communications, 4.3). */
  private static double theory(String modulation, double symbolSnrDb) {
    double snr = Math.pow(10, symbolSnrDb / 10);
    double x = Math.sqrt(snr / 5);
    return modulation.equals("16qam")
        ? (3 * tail(x) + 2 * tail(3 * x) - tail(5 * x)) / 4
        : 2
            / 3.0
            * (tail(Math.sqrt(2 * snr) * Math.sin(Math.PI / 8))
                + tail(Math.sqrt(2 * snr) * Math.sin(3 * Math.PI / 8)));
  }

  @ParameterizedTest
  @CsvSource({
    "16qam, 12, 8, 40",
    "16qam, 16, 8, 100",
    "16qam, 14, 1, 300",
    "8psk, 10, 8, 40",
    "8psk, 14, 8, 100",
    "8psk, 12, 1, 300"
  })
  void uncodedBitsAreWithinHalfADecibelOfTheory(
      String modulation, double symbolSnrDb, int codes, int frames) {
    String channel =
        "slots: [4, 5], codes: %s, modulation: %s, fill: random"
            .formatted(Trial.range(1, codes), modulation);
    assertThat(score(frames, channel, 10 * Math.log10(16) - symbolSnrDb).bitErrorRate())
        .isBetween(theory(modulation, symbolSnrDb + 0.5), theory(modulation, symbolSnrDb - 0.5));
  }

  @ParameterizedTest
  @CsvSource({"frc-1.1-qpsk, 0, 0, 9.8", "frc-1.1-qpsk, 0, 1, 9.8"})
  void twoTransmissionsFailLessThanOneThatIsTwoAndAHalfDecibelsStronger(
      String service, int first, int second, double noiseDbm) {
    String channel = TEN_CODES + "service: " + service + ", high_speed: {redundancy_versions: %s}";
    Score once = score(60, channel.formatted(List.of(first)), noiseDbm);
    Score twice = score(120, channel.formatted(List.of(first, second)), noiseDbm + 2.5);
    assertThat(once.blockErrorRate()).isBetween(0.1, 0.9);
    assertThat(twice.blockErrorRate()).isLessThan(once.blockErrorRate());
  }

  @Test
  void everyFormatComesBackWholeAndOnAnyNumberOfThreads() {
    Random random = new Random(22);
    for (int trial = 0; trial < 12; trial++) {
      int slots = 1 + random.nextInt(5);
      int codes = 1 + random.nextInt(16);
      boolean qam = random.nextBoolean();
      int bits = 1 + random.nextInt(slots * codes * (qam ? 176 : 88) * 6 / 10 - 30);
      String channel =
          "kind: hs-pdsch, slots: %s, codes: %s, fill: random, high_speed: {block_bits: %d, modulation: %s, soft_bits: %d, processes: %d, redundancy_versions: %s}"
              .formatted(
                  Trial.range(7 - slots, 6),
                  Trial.range(17 - codes, 16),
                  bits,
                  qam ? "16qam" : "qpsk",
                  (bits + 50) * (2 + random.nextInt(2)),
                  1 + random.nextInt(4),
                  IntStream.concat(IntStream.of(0), random.ints(random.nextInt(3), 0, 8))
                      .boxed()
                      .toList());
      Scenario scenario = cell(14, channel, -20);
      Trial.assertPerfect(Cases.scores(scenario).get(0));
      assertThat(decoded(scenario, 2)).as(channel).isEqualTo(decoded(scenario, 1));
    }
  }

  private static List<String> decoded(Scenario scenario, int threads) {
    return Cases.frames(scenario, threads).stream()
        .flatMap(frame -> frame.decoded("r").stream())
        .map(block -> block.frame() + "." + block.index() + HexFormat.of().formatHex(block.bits()))
        .toList();
  }

  @Test
  void specialBurstsFillAnIdleChannelAndGiveNoBlock() {
    Scenario idle =
        cell(8, "slots: 4, codes: [1, 2], service: rmc-12.2, idle: special-bursts", -30);
    assertThat(Cases.frames(idle, 1))
        .allSatisfy(
            frame -> {
              assertThat(new ChipMath().energy(frame.samples("r")) / (2 * 848))
                  .isBetween(0.99, 2.02);
              assertThat(frame.decoded("r")).isEmpty();
            });
  }

  @Test
  void aBlockThatCannotFitItsCodesIsRefusedWithItsLine() {
    assertThatThrownBy(
            () -> cell(1, TEN_CODES + "high_speed: {block_bits: 1800, modulation: qpsk}", 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 3", "1760");
  }
}
