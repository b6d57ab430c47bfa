package io.chipstream.engine.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.engine.clock.FrameClock;
import io.chipstream.engine.clock.Input;
import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.InputRecord;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which shard gets which blocks, and in which way. */
class AudienceTest {
  private static final int CELLS = 3;

  /** Receiver n hears so many cells from cell n on. */
  private static RunPlan plan(int heard) {
    StringBuilder cells = new StringBuilder("air_interface: tdd-1.28\ncells:\n");
    StringBuilder receivers = new StringBuilder("receivers:\n");
    StringBuilder links = new StringBuilder("links:\n");
    for (int n = 0; n < CELLS; n++) {
      cells.append(
          "- {id: c%d, cell_parameter: %d, channels: [{id: data, slots: [4], codes: [1]}]}\n"
              .formatted(n, 4 * n));
      receivers.append("- {id: r%d}\n".formatted(n));
      for (int k = 0; k < heard; k++) {
        links.append("- {from: c%d, to: r%d}\n".formatted((n + k) % CELLS, n));
      }
    }
    return new RunPlan(Scenario.parse("" + cells + receivers + links), CELLS);
  }

  @Test
  void stepsGoWholeOnlyToShardsThatNeedMostOfThem() {
    assertThat(plan(1).sendsWholeSteps()).isFalse();
    assertThat(plan(2).sendsWholeSteps()).isTrue();
  }

  @Test
  void eitherWayAShardGetsTheBlocksOfJustWhatItHears() {
    RunPlan plan = plan(2);
    SourceSettings settings =
        new SourceSettings(
            "", 4, InputOrder.LIVE, new long[1], new long[] {SourceSettings.ENDLESS});
    try (FrameClock clock =
        new FrameClock(plan, settings, SourceState.initial(plan, settings, 0))) {
      for (int n = 0; n < CELLS; n++) {
        Input block = new Input.Offer("c" + n, "data", 0L, 0, 176, new byte[22], false);
        assertThat(clock.accept(new InputRecord(0, n, null, new byte[0]), block)).isEmpty();
      }
      Step whole = clock.wholeStep(List.of());
      List<Step> parts = plan.split(whole);

      assertThat(parts).hasSize(CELLS);
      for (int n = 0; n < CELLS; n++) {
        assertThat(parts.get(n)).isEqualTo(plan.part(whole, n));
        assertThat(parts.get(n).blocks())
            .extracting(PlacedBlock::transmitter)
            .containsExactlyInAnyOrder("c" + n, "c" + (n + 1) % CELLS);
      }
    }
  }
}
