package io.chipstream.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.shard.SearchWindow;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Windows that are searched beside a shard's other work. */
class SearchThreadsTest {
  private static Scenario scenario(String search) {
    return ScenarioReader.parse(
        """
        air_interface: tdd-1.28
        frames: 12
        cells: [{id: north, cell_parameter: 19, beacon: {service: bch}}]
        receivers: [{id: probe, noise_dbm: -20, decode: [north/beacon], cell_search: %s}]
        links: [{from: north, to: probe, profile: vehicular-a, speed_kmh: 50}]
        events: [{frame: 6, from: north, to: probe, gain_db: -10}]
        """
            .formatted(search));
  }

  @Test
  void spareThreadsSearchAsFarAsTheRestKeepsUp() {
    assertThat(
            IntStream.of(1, 2, 64)
                .mapToObj(threads -> new RunPlan(scenario("true"), 1, threads).shards().get(0)))
        .extracting(ShardPlan::threads, ShardPlan::searchThreads)
        .containsExactly(tuple(1, 0), tuple(1, 1), tuple(1, 8));
    assertThat(new RunPlan(scenario("false"), 1, 64).shards().get(0).searchThreads()).isZero();
  }

  /**
   * The results are asked for only at the end, when later frames have long replaced the samples.
   */
  @Test
  void eachFrameHasTheResultThatOneThreadGives() {
    Scenario scenario = scenario("{window_frames: 2, period_frames: 2}");

    List<Optional<SearchWindow>> alone = windows(scenario, 1);

    assertThat(alone.stream().flatMap(Optional::stream))
        .hasSize(6)
        .noneMatch(window -> window.cells().isEmpty());
    assertThat(windows(scenario, 4)).isEqualTo(alone);
  }

  private static List<Optional<SearchWindow>> windows(Scenario scenario, int threads) {
    return Cases.frames(scenario, threads).stream().map(frame -> frame.search("probe")).toList();
  }
}
