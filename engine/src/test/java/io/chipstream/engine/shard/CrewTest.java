package io.chipstream.engine.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.engine.Emulator;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Scenario;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shards that make their transmitters together, and threads that divide a shard's frame. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CrewTest {
  private static final int FRAMES = 14;

  /** Its events lengthen the kept chips and rebuild them, and its receivers' needs differ. */
  private static final Scenario SCENARIO =
      Scenario.parse(
          """
          air_interface: tdd-1.28
          layout:
            sites: 7
            sectors: 3
            cell: {channels: [{id: load, slots: [4, 5], codes: [1, 2], fill: random}]}
          cells:
            - id: smart
              cell_parameter: 127
              position_m: [40, 40]
              array: {shape: linear, elements: 4}
              channels:
                - {id: down, slots: [4], codes: [1, 2], service: rmc-12.2, fill: random, beam: {toward: car}}
          emitters: [{id: jam, signal: noise, bandwidth_hz: 500000, position_m: [150, -80]}]
          receivers:
            - {id: plain, position_m: [100, 0], noise_dbm: -100, cell_search: false}
            - {id: fast, position_m: [0, 200], clock_ppm: 40, cell_search: false}
            - {id: wide, position_m: [-90, 0], array: {shape: linear, elements: 2}, cell_search: false}
            - id: car
              cell_search: false
              track: [{time_s: 0, position_m: [100, -300]}, {time_s: 1, position_m: [100, -330]}]
          links: [{from: smart, to: plain, gain_db: -70, delay_chips: 30000}]
          propagation: {profile: pedestrian-a, speed_kmh: 30}
          events:
            - {frame: 4, from: smart, to: fast, delay_chips: 9000}
            - {frame: 6, channel: smart/down, beam: {azimuth_deg: 56}}
            - {frame: 7, receiver: wide, position_m: [-95, 10], ramp_frames: 3}
            - {frame: 9, cell: smart, enabled: false}
            - {frame: 10, cell: smart, enabled: true}
          """);

  private static final List<ByteBuffer> ALONE = samples(new RunPlan(SCENARIO, 1));

  private static List<ByteBuffer> samples(RunPlan plan) {
    List<ByteBuffer> all = new ArrayList<>();
    try (Emulator emulator = Emulator.of(plan, FRAMES)) {
      while (emulator.hasNextFrame()) {
        for (ReceiverOutput output : emulator.nextFrame().outputs()) {
          output.frame().elements().forEach(element -> all.add(element.interleaved()));
        }
      }
    }
    return all;
  }

  private static Crew crewOf(RunPlan plan) {
    return new Crew(plan.shards(), IntStream.range(0, plan.shardCount()).boxed().toList());
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "1, 2", "2, 4", "6, 6"})
  void noSampleDependsOnTheShardsOrTheirThreads(int shards, int threads) {
    RunPlan plan = new RunPlan(SCENARIO, shards, threads);

    assertThat(
            plan.shards().stream()
                .filter(shard -> !shard.receivers().isEmpty())
                .mapToInt(ShardPlan::threads)
                .sum())
        .isEqualTo(threads);
    assertThat(ALONE).hasSize(5 * FRAMES);
    assertThat(samples(plan).equals(ALONE)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"2", "4", "6"})
  void eachTransmitterIsMadeOnce(int shards) {
    RunPlan plan = new RunPlan(SCENARIO, shards);
    Crew crew = crewOf(plan);
    List<String> made = new ArrayList<>();
    for (int shard = 0; shard < shards; shard++) {
      plan.shards().get(shard).heard().stream()
          .map(TransmitterSetup::id)
          .filter(crew.seat(shard)::makes)
          .forEach(made::add);
    }

    assertThat(made).hasSize(22).doesNotHaveDuplicates();
  }

  @Test
  void aMemberThatLeavesReleasesTheOthersButOneWithoutReceiversDoesNot() {
    Crew crew = crewOf(new RunPlan(SCENARIO, 5));
    crew.leave(4);
    List<CompletableFuture<Void>> others =
        IntStream.range(1, 4)
            .mapToObj(crew::seat)
            .map(
                seat ->
                    CompletableFuture.runAsync(
                        () -> meetTwice(seat), task -> new Thread(task).start()))
            .toList();
    crew.seat(0).meet();
    crew.leave(0);

    assertThat(others)
        .allSatisfy(
            other -> assertThatThrownBy(other::join).hasCauseInstanceOf(Crew.Disbanded.class));
  }

  private static void meetTwice(Seat seat) {
    seat.meet();
    seat.meet();
  }

  @Test
  void aPoolThrowsTheFailureOfItsShardAndNotThatOfThoseThatWaited() {
    RunPlan plan = new RunPlan(SCENARIO, 2);
    Step good = new Step("", 0, 0, FRAMES, false, false, List.of());
    Step ofNoShard = new Step("", 2, 0, FRAMES, false, false, List.of());
    try (ShardPool pool = new ShardPool(plan.shards())) {
      assertThatThrownBy(() -> pool.run(List.of(good, ofNoShard)))
          .isInstanceOf(IndexOutOfBoundsException.class);
      assertThatThrownBy(() -> pool.run(List.of(good, good)))
          .hasMessageContaining("earlier frame failed");
    }
  }
}
