package io.chipstream.studies.channels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.engine.Block;
import io.chipstream.engine.Emulator;
import io.chipstream.engine.shard.ErrorBatches;
import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ChannelRowsTest {
  private static final int FRAMES = 300;

  /** Slot 4, where each part is heard alone when the other two are turned down. */
  private static final String PARTS =
      """
      air_interface: tdd-1.28
      cells:
        - id: home
          cell_parameter: 1
          array: {elements: 4}
          channels:
            - {id: user, slots: 4, codes: [1, 2, 3], power_dbm: %1$s, fill: random, beam: {azimuth_deg: 20}, midamble: 1,
               transport: [{id: small, block_bits: 80, tti_ms: 10, coding: conv-1/3}]}
            - {id: other, slots: 4, codes: [5, 6], power_dbm: %2$s, fill: random, beam: {azimuth_deg: 35}, midamble: 3}
        - id: next
          cell_parameter: 8
          offset_chips: 300
          array: {elements: 2}
          channels: [{id: load, slots: 4, codes: [1, 2, 3], power_dbm: %3$s, fill: random, beam: {azimuth_deg: 0}}]
        - {id: beside, cell_parameter: 16, carrier_mhz: 2018.6, channels: [{id: load, slots: 4, codes: [1, 2, 3, 4, 5, 6, 7, 8], power_dbm: %3$s, fill: random}]}
      receivers: [{id: r, cell_search: false, %4$s}]
      links:
        - {from: home, to: r, gain_db: -80, delay_chips: 2.5, profile: vehicular-a, speed_kmh: 250, departure_deg: 15, departure_spread_deg: 10}
        - {from: next, to: r, gain_db: -88, delay_chips: 7.5, profile: rayleigh, speed_kmh: 250, departure_deg: 25}
        - {from: beside, to: r, gain_db: -68}
      frames: %5$s
      """;

  private static List<ChannelRow> rows(Scenario scenario, Consumer<Emulator> eachFrame) {
    try (Emulator emulator = Emulator.of(scenario, 1)) {
      while (emulator.hasNextFrame()) {
        eachFrame.accept(emulator);
        emulator.nextFrame();
      }
      return ChannelRows.of(
          scenario,
          Schedule.EMPTY,
          emulator.totals(),
          scenario.frames().orElseThrow(),
          /* allBusy= */ false);
    }
  }

  private static List<ChannelRow> rows(Scenario scenario) {
    return rows(scenario, emulator -> {});
  }

  private static double measuredDbm(int user, int other, int load) {
    double sum = 0;
    try (Emulator emulator =
        Emulator.of(Scenario.parse(PARTS.formatted(user, other, load, "", FRAMES)), 1)) {
      while (emulator.hasNextFrame()) {
        double[] energy = ChipMath.runningEnergy(emulator.nextFrame().samples("r"));
        for (int start : List.of(3811, 6400 + 3811)) {
          sum += (energy[start + 848] - energy[start]) / 848;
        }
      }
    }
    return Decibels.fromPower(sum / (2 * FRAMES));
  }

  @Test
  void eachLevelIsWhatTheSamplesShowOfThatPartAlone() {
    Levels.Heard heard =
        rows(Scenario.parse(PARTS.formatted(0, 0, 0, "noise_dbm: -90, decode: [home/user]", 4)))
            .get(0)
            .heard();
    double signal = measuredDbm(0, -200, -200);
    double interference = measuredDbm(-200, -200, 0);
    assertThat(Decibels.fromPower(heard.signal())).isCloseTo(signal, within(0.3));
    assertThat(Decibels.fromPower(heard.ownCell()))
        .isCloseTo(measuredDbm(-200, 0, -200), within(0.3));
    assertThat(Decibels.fromPower(heard.interference())).isCloseTo(interference, within(0.3));
    assertThat(heard.sinrDb())
        .isCloseTo(signal - Decibels.fromPower(Decibels.toPower(interference) + 1e-9), within(0.3));
  }

  private static final String EDGE =
      """
      air_interface: tdd-1.28
      frames: 200
      cells:
        - {id: a, cell_parameter: 1, channels: [{id: u, slots: 4, codes: [1, 2], service: rmc-12.2, fill: random}]}
        - {id: b, cell_parameter: 8, channels: [&load {id: l, slots: 4, codes: [1, 2, 3, 4, 5, 6], fill: random}]}
        - {id: c, cell_parameter: 16, channels: [*load]}
      receivers: [{id: r, noise_dbm: -6, samples: false, cell_search: false, decode: [a/u]}]
      links: [{from: a, to: r, delay_chips: 3}, {from: b, to: r, delay_chips: 4.3}, {from: c, to: r, delay_chips: 2}]
      """;

  @Test
  void atACellEdgeMultiCellDetectionSavesWhatOneCellsLoses() {
    Scenario edge = Scenario.parse(EDGE);
    ErrorRate together = rows(edge).get(0).errors();
    assertThat(together.blocks()).isEqualTo(100);
    assertThat(together.rate()).isLessThanOrEqualTo(0.01);
    assertThat(rows(edge.with("receivers.r.multi_cell_detection", false)).get(0).errors().rate())
        .isGreaterThan(0.2);
  }

  @Test
  void theDetectedSinrHasTheSpreadingGain() {
    ChannelRow row =
        rows(Scenario.parse(EDGE).withOverrides("links.2=", "links.1=", "frames=20")).get(0);
    assertThat(row.detectedSinrDb()).isCloseTo(6 + Decibels.fromPower(16), within(0.3));
  }

  @Test
  void anInterfererCountsForTheShareOfFramesInWhichItHadBlocks() {
    Scenario scenario =
        Scenario.parse(EDGE)
            .withOverrides(
                "links.2=", "frames=40", "links.1.delay_chips=3", "cells.b.channels.l.fill=none");
    ChannelRow row =
        rows(
                scenario,
                emulator -> {
                  if (emulator.firstOpenFrame() % 4 == 0 && emulator.firstOpenFrame() < 40) {
                    emulator.send(
                        new Block(
                            "b", "l", emulator.firstOpenFrame(), 0, 6 * 176, new byte[6 * 22]));
                  }
                })
            .get(0);
    assertThat(row.heard().interference()).isCloseTo(6 / 4.0, within(0.01));
  }

  /**
   * Errors last 20 blocks on average, and a binomial interval would hold the truth in two runs of
   * five.
   */
  @Test
  void theIntervalHoldsTheRateWhenErrorsComeInBursts() {
    Random random = new Random(1);
    int held = 0;
    for (int run = 0; run < 200; run++) {
      List<ErrorBatches.Batch> batches = new ArrayList<>();
      boolean bad = false;
      for (int batch = 0; batch < 16; batch++) {
        long errors = 0;
        for (int block = 0; block < 250; block++) {
          bad = random.nextDouble() < (bad ? 0.95 : 0.05 / 9);
          errors += bad ? 1 : 0;
        }
        batches.add(new ErrorBatches.Batch(batch, 250, 250, errors));
      }
      ErrorRate rate =
          ErrorRate.of(
              new Score(
                  "",
                  "",
                  "",
                  4000,
                  batches.stream().mapToLong(ErrorBatches.Batch::errors).sum(),
                  0,
                  0,
                  0,
                  0,
                  new Measures(Measures.NONE.symbols(), new ErrorBatches(0, batches), 0)),
              Double.POSITIVE_INFINITY);
      held += rate.low() <= 0.1 && 0.1 <= rate.high() ? 1 : 0;
    }
    assertThat(held).isBetween(184, 199);
  }

  @Test
  void independentBlocksHaveClopperAndPearsonsInterval() {
    assertThat(new ErrorRate(100, 10, 100).low()).isCloseTo(0.0490, within(1e-4));
    assertThat(new ErrorRate(100, 10, 100).high()).isCloseTo(0.1762, within(1e-4));
    assertThat(new ErrorRate(100, 0, 100).high()).isCloseTo(0.0362, within(1e-4));
  }
}
