package io.chipstream.tests.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.formats.folder.RunFolder;
import io.chipstream.tests.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sample depends only on the scenario, the seed, its own index and the accepted blocks. */
class SameBytesIT {
  private static final int FRAMES = 24;
  private static final int PARTITIONS = 2;
  private static final List<String> RECEIVERS = List.of("plain", "faulty", "car", "base");
  private static final String SCENARIO =
      """
      air_interface: tdd-1.28
      seed: 7
      cells:
        - id: north
          cell_parameter: 19
          position_m: [0, 0]
          channels:
            - {id: alice, slots: [4], codes: [1], fill: random}
            - {id: voice, slots: [5], codes: [1, 2], service: rmc-12.2, fill: random}
        - id: south
          cell_parameter: 101
          position_m: [0, -900]
          offset_chips: 777
          channels: [{id: load, slots: [4, 5, 6], codes: [3, 4, 5], fill: random}]
      terminals:
        - id: phone
          cell: north
          channels: [{id: up, slots: [1], codes: [1], spreading_factor: 8, fill: random}]
      propagation: {path_loss: macro, shadowing_db: 6, profile: vehicular-a}
      events: [{frame: 10, from: north, to: plain, gain_db: -80}]
      receivers:
        - {id: plain, noise_dbm: -100, decode: [north/alice, north/voice]}
        - id: faulty
          noise_dbm: -95
          samples_per_chip: 2
          format: ci16
          full_scale_dbm: -50
          cell_search: false
          clock_ppm: 3
        - id: car
          noise_dbm: -110
          cell_search: false
          track: [{time_s: 0, position_m: [100, -300]}, {time_s: 1, position_m: [100, -330]}]
        - {id: base, noise_dbm: -100, cell_search: false, decode: [phone/up]}
      links:
        - {from: north, to: plain, gain_db: -75, profile: case-3}
        - {from: south, to: plain, gain_db: -85, delay_chips: 9.5, frequency_offset_hz: 90}
        - {from: north, to: faulty, gain_db: -75, profile: pedestrian-b, doppler_hz: 40}
        - {from: south, to: faulty, gain_db: -78, delay_chips: 31}
        - {from: phone, to: base, gain_db: -70, profile: case-1}
      """;

  @TempDir static Path folder;
  private static Path scenario;
  private static Path blocks;
  private static Emulation reference;

  @BeforeAll
  static void runOnce() throws IOException {
    scenario = Files.writeString(folder.resolve("all.yaml"), SCENARIO);
    // Every third frame is left to the fill.
    List<String> lines =
        IntStream.range(0, FRAMES + 1).filter(f -> f % 3 != 1).mapToObj(Small::block).toList();
    blocks = Files.write(folder.resolve("blocks.jsonl"), lines);
    reference = run("reference", scenario, blocks, FRAMES, 1);
    assertThat(reference.lines(RunFolder.CELL_SEARCH)).hasSize(3);
    assertThat(reference.lines(RunFolder.DECODED)).hasSizeGreaterThan(2 * FRAMES);
  }

  private static Emulation run(
      String name, Path scenario, Path blocks, int frames, int parallelism) {
    return Emulation.of(
        scenario,
        folder.resolve(name),
        "--blocks",
        blocks,
        "--frames",
        frames,
        "--parallelism",
        parallelism);
  }

  /**
   * A file would be sorted again before it is published, so the blocks go straight to the topic.
   */
  @Test
  void atParallelismThreeWithTheBlocksShuffledOnTheTopic() throws Exception {
    List<String> lines = new ArrayList<>(Files.readAllLines(blocks));
    Collections.shuffle(lines, new Random(1));
    Emulation other;
    try (LiveRun live = new LiveRun(PARTITIONS)) {
      IntStream.range(0, lines.size()).forEach(i -> live.send(i % PARTITIONS, lines.get(i)));
      IntStream.range(0, PARTITIONS).forEach(partition -> live.heartbeat(partition, FRAMES + 1));
      other =
          Emulation.on(
              live.endpoint,
              scenario,
              folder.resolve("shuffled"),
              "--frames",
              FRAMES,
              "--parallelism",
              3,
              "--set",
              "reorder_frames=" + FRAMES);
    }

    assertThat(other.summary().get("blocks_rejected").asInt()).isZero();
    assertThat(other.summary().get("blocks_accepted"))
        .isEqualTo(reference.summary().get("blocks_accepted"));
    for (String receiver : RECEIVERS) {
      assertThat(Arrays.mismatch(other.samples(receiver), reference.samples(receiver)))
          .as(receiver)
          .isEqualTo(-1);
    }
    for (String file : List.of(RunFolder.CELL_SEARCH, RunFolder.DECODED, RunFolder.TRUTH)) {
      assertThat(other.lines(file)).isEqualTo(reference.lines(file));
    }
    assertThat(other.summary().get("decoded")).isEqualTo(reference.summary().get("decoded"));
  }

  /** Three groups make the cells together, and at parallelism 6 each has a second thread. */
  @Test
  void whenGroupsHearTheSameCellsAndDivideTheirFrames() throws IOException {
    Path dense =
        Files.writeString(
            folder.resolve("dense.yaml"),
            """
            air_interface: tdd-1.28
            frames: 12
            layout:
              sites: 7
              sectors: 3
              cell: {channels: [{id: load, slots: [4], codes: [1], fill: random}]}
            receivers:
              - {id: a, position_m: [100, 0], cell_search: false}
              - {id: b, position_m: [0, 200], cell_search: false}
              - {id: c, position_m: [-90, 0], cell_search: false}
            propagation: {profile: pedestrian-a, speed_kmh: 30}
            events: [{frame: 5, receiver: b, position_m: [50, 300]}]
            """);
    Path alone = folder.resolve("alone");
    assertThat(Cli.run("run", dense, "--direct", "--parallelism", 1, "--out", alone).status())
        .isZero();

    for (int parallelism : List.of(3, 6)) {
      Emulation together =
          Emulation.of(dense, folder.resolve("dense" + parallelism), "--parallelism", parallelism);
      for (String receiver : List.of("a", "b", "c")) {
        byte[] wanted = Files.readAllBytes(RunFolder.data(alone, receiver));
        assertThat(wanted).hasSize(12 * 12_800 * 8);
        assertThat(Arrays.mismatch(together.samples(receiver), wanted)).as(receiver).isEqualTo(-1);
      }
    }
  }

  @Test
  void withAReceiverRemoved() throws IOException {
    String without = SCENARIO.replaceAll("(?m)^.*(id|to): plain.*\n", "");
    Path smaller = Files.writeString(folder.resolve("without.yaml"), without);
    Emulation other = run("without", smaller, blocks, FRAMES, 2);

    assertThat(RunFolder.data(other.out(), "plain")).doesNotExist();
    for (String receiver : RECEIVERS.subList(1, RECEIVERS.size())) {
      assertThat(Arrays.mismatch(other.samples(receiver), reference.samples(receiver)))
          .as(receiver)
          .isEqualTo(-1);
    }
  }

  @Test
  void aShortRunIsTheStartOfALongOne() throws IOException {
    Emulation shorter = run("short", scenario, blocks, FRAMES / 2, 2);

    for (String receiver : RECEIVERS) {
      byte[] whole = reference.samples(receiver);
      assertThat(Arrays.mismatch(shorter.samples(receiver), whole))
          .as(receiver)
          .isEqualTo(whole.length / 2);
    }
    assertThat(shorter.lines(RunFolder.CELL_SEARCH))
        .isEqualTo(reference.lines(RunFolder.CELL_SEARCH).subList(0, 1));
    assertThat(reference.lines(RunFolder.DECODED)).containsAll(shorter.lines(RunFolder.DECODED));
    assertThat(shorter.call().err()).contains("after the run's end, unused: 8");
  }

  @Test
  void anotherSeedGivesOtherBytes() throws IOException {
    Emulation other =
        Emulation.of(
            scenario, folder.resolve("seed"), "--blocks", blocks, "--frames", 1, "--set", "seed=8");

    assertThat(Arrays.mismatch(other.samples("base"), reference.samples("base"))).isLessThan(8);
  }
}
