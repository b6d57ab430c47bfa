package io.chipstream.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.engine.shard.SearchWindow;
import io.chipstream.scenario.ScenarioReader;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A receiver that only searches, with gaps between its windows. */
class SparseSearchTest {
  private static List<Frame> run(boolean samples, int clockPpm) {
    return Cases.frames(
        ScenarioReader.parse(
            """
            air_interface: tdd-1.28
            frames: 14
            cells: [{id: north, cell_parameter: 19}]
            receivers:
              - id: probe
                noise_dbm: -20
                samples: %s
                clock_ppm: %d
                cell_search: {window_frames: 2, period_frames: 5}
              - {id: slow, clock_ppm: -100, cell_search: false}
            links:
              - {from: north, to: probe, delay_chips: 3.3, profile: vehicular-a, speed_kmh: 50}
              - {from: north, to: slow}
            """
                .formatted(samples, clockPpm)),
        1);
  }

  private static List<Optional<SearchWindow>> windows(List<Frame> frames) {
    return frames.stream().map(frame -> frame.search("probe")).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void makesOnlyTheFramesOfItsWindowsAndFindsTheSame(int clockPpm) {
    List<Frame> sparse = run(false, clockPpm);

    assertThat(sparse)
        .filteredOn(frame -> frame.outputs().size() == 2)
        .extracting(Frame::number)
        .containsExactly(0L, 1L, 5L, 6L, 10L, 11L);
    assertThat(windows(sparse)).isEqualTo(windows(run(true, clockPpm)));
    assertThat(windows(sparse).stream().flatMap(Optional::stream))
        .hasSize(3)
        .allSatisfy(window -> assertThat(window.cells().get(0).cellParameter()).isEqualTo(19));
  }
}
