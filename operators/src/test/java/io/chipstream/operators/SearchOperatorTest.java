package io.chipstream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.engine.Emulator;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.operators.serialization.StreamTypes;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.CellSearchResult;
import org.apache.flink.streaming.runtime.tasks.mailbox.TaskMailbox;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The results of searches beside the chain must not fall behind a barrier, or wait for input. */
@SuppressWarnings("try") // The harness declares that closing throws Exception.
class SearchOperatorTest {
  private static final RunPlan PLAN =
      new RunPlan(
          ScenarioReader.parse(
              """
              air_interface: tdd-1.28
              cells: [{id: north, cell_parameter: 19}]
              receivers: [{id: probe, noise_dbm: -20, cell_search: {window_frames: 2, period_frames: 2}}]
              links: [{from: north, to: probe}]
              """),
          1,
          2);

  @ParameterizedTest
  @ValueSource(strings = {"barrier", "end", "nothing"})
  @Timeout(60)
  void everyWindowComesOutInOrderWhateverFollows(String next) throws Exception {
    SearchOperator operator = new SearchOperator(PLAN);
    try (var harness = new OneInputStreamOperatorTestHarness<>(operator);
        Emulator emulator = Emulator.of(PLAN.scenario(), 1)) {
      harness.setup(StreamTypes.chained(CellSearchResult.class).createSerializer(null));
      harness.open();
      for (int count = 0; count < 6; count++) {
        ReceivedFrame frame = emulator.nextFrame().outputs().iterator().next().frame();
        harness.processElement(new ReceiveEvent.StepStart(frame.step()), 0);
        harness.processElement(new ReceiveEvent.Samples(frame), 0);
      }

      switch (next) {
        case "barrier" -> harness.prepareSnapshotPreBarrier(1);
        case "end" -> operator.finish();
        default -> {
          while (harness.getOutput().size() < 3) {
            harness.getTaskMailbox().take(TaskMailbox.MIN_PRIORITY).run();
          }
        }
      }

      assertThat(harness.extractOutputValues())
          .extracting(CellSearchResult::getFirstFrame)
          .containsExactly(0L, 2L, 4L);
    }
  }
}
