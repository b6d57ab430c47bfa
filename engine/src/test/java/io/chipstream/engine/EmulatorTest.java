package io.chipstream.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.SearchWindow;
import io.chipstream.input.BadInputException;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.search.Detection;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EmulatorTest {
  private static final Scenario SCENARIO =
      ScenarioReader.parse(
          """
          air_interface: tdd-1.28
          frames: 16
          cells:
            - id: north
              cell_parameter: 19
              channels:
                - id: data
                  slots: [4]
                  codes: [1]
                  transport: [{id: alice, block_bits: 8, tti_ms: 20, coding: conv-1/2}]
          receivers:
            - {id: probe, noise_dbm: -20, format: ci16, decode: [north/alice]}
            - {id: fast, clock_ppm: 100, samples_per_chip: 2, cell_search: false}
            - {id: mute, samples: false, cell_search: false}
          links:
            - {from: north, to: probe, delay_chips: 3}
            - {from: north, to: fast, profile: case-3}
            - {from: north, to: mute}
          """);

  private static List<Frame> pull(Emulator emulator) {
    return Stream.generate(emulator::nextFrame).limit(16).toList();
  }

  private static List<String> describe(Stream<Decoded> blocks) {
    return blocks.map(b -> b.frame() + ":" + HexFormat.of().formatHex(b.bits())).toList();
  }

  @Test
  void blocksComeBackAndAreScored() {
    try (Emulator emulator = Emulator.of(SCENARIO)) {
      emulator.send(Block.of("north", "alice", 0, "10100101"));
      emulator.send(
          Block.of("north", "alice", Block.NEXT_FREE_TTI, new byte[] {0, 0, 0, 0, 1, 1, 1, 1}));

      List<Frame> frames = pull(emulator);

      assertThat(frames).extracting(Frame::number).startsWith(0L, 1L).endsWith(15L);
      assertThat(describe(frames.stream().flatMap(frame -> frame.decoded("probe").stream())))
          .containsExactly("0:a5", "2:0f");
      assertThat(emulator.scores())
          .usingRecursiveFieldByFieldElementComparatorIgnoringFields("measures")
          .containsExactly(new Score("probe", "north", "alice", 2, 0, 0, 0, 16, 0, Measures.NONE));
      assertThat(frames.get(7).search("probe").orElseThrow().cells())
          .extracting(Detection::cellParameter, cell -> Math.round(cell.timingChips()))
          .containsExactly(tuple(19, 3L));
      assertThat(emulator.hasNextFrame()).isFalse();
      assertThatThrownBy(emulator::nextFrame).hasMessageContaining("after 16 frames");
    }
  }

  @Test
  void noSampleDependsOnTheThreads() {
    List<Frame> one = Cases.frames(SCENARIO, 1);
    List<Frame> three = Cases.frames(SCENARIO, 3);

    assertThat(one).hasSize(16);
    for (int i = 0; i < one.size(); i++) {
      for (String id : List.of("probe", "fast")) {
        assertThat(three.get(i).samples(id).re()).isEqualTo(one.get(i).samples(id).re());
        assertThat(three.get(i).samples(id).im()).isEqualTo(one.get(i).samples(id).im());
      }
    }
  }

  @Test
  void aBlockThatCannotBeUsedIsRefusedWithTheCause() {
    try (Emulator emulator = Emulator.of(SCENARIO)) {
      emulator.nextFrame();
      emulator.send(Block.of("north", "alice", emulator.firstOpenFrame(), "11111111"));

      Map.of(
              Block.of("north", "alice", 0, "00000000"), "next frame to send was 2",
              Block.of("north", "alice", 2, "00000000"), "other bits",
              Block.of("north", "alice", 4, "0"), "8 bits, not 1",
              Block.of("north", "alice", 4, "00000000").withIndex(1), "only index 0",
              Block.of("south", "alice", 4, "0"), "no transmitter",
              Block.of("north", "alice", 40, "00000000"), "after the run's 16 frames")
          .forEach(
              (block, cause) ->
                  assertThatThrownBy(() -> emulator.send(block))
                      .isInstanceOf(BadInputException.class)
                      .hasMessageContaining(cause));
      assertThat(emulator.finish().get(0).blocksSent()).isEqualTo(1);
    }
  }

  @Test
  void aReceiverThatHasNoSamplesIsNamed() {
    try (Emulator emulator = Emulator.of(SCENARIO)) {
      Frame frame = emulator.nextFrame();

      assertThatThrownBy(() -> frame.samples("mute")).hasMessageContaining("samples: false");
      assertThatThrownBy(() -> frame.samples("prob")).hasMessageContaining("probe");
    }
  }

  @Test
  void aRunWithoutFramesGoesOn() {
    try (Emulator emulator = Emulator.of(SCENARIO.without("frames"))) {
      pull(emulator);

      assertThat(emulator.nextFrame().number()).isEqualTo(16);
      assertThatThrownBy(emulator::finish).hasMessageContaining("frames");
    }
  }

  @Test
  void ownSamplesInPiecesOfAnyLengthGiveTheRunsResults() {
    List<Frame> frames = Cases.frames(SCENARIO.with("cells.north.channels.data.fill", "pn9"), 1);
    Searcher searcher = Searcher.of("tdd-1.28", 1);
    Decoder decoder = Decoder.of(SCENARIO, "probe");
    List<SearchWindow> windows = new ArrayList<>();
    List<Decoded> blocks = new ArrayList<>();
    Random random = new Random(1);
    for (Frame frame : frames) {
      ComplexBuffer samples = frame.samples("probe");
      for (int at = 0; at < samples.length(); ) {
        ComplexBuffer piece = new ComplexBuffer(random.nextInt(samples.length() - at + 1));
        samples.copyTo(at, piece, 0, piece.length());
        at += piece.length();
        windows.addAll(searcher.accept(piece));
        blocks.addAll(decoder.accept(piece));
      }
    }
    blocks.addAll(decoder.finish());

    assertThat(windows)
        .hasSize(2)
        .isEqualTo(frames.stream().flatMap(frame -> frame.search("probe").stream()).toList());
    assertThat(describe(blocks.stream()))
        .hasSize(8)
        .isEqualTo(describe(frames.stream().flatMap(frame -> frame.decoded("probe").stream())));
  }
}
