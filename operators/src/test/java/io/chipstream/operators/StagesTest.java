package io.chipstream.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.plan.Written;
import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.engine.shard.Totals;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.operators.serialization.RunNews.Fate;
import io.chipstream.operators.serialization.StreamTypes;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.transmit.TransmitStage;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.RunEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

/** The stages in Flink's operator harnesses, joined as the job joins them. */
@SuppressWarnings("try") // The harness declares that closing throws Exception.
class StagesTest {
  private static final RunPlan PLAN =
      new RunPlan(
          ScenarioReader.parse(
              """
              air_interface: tdd-1.28
              cells:
                - id: north
                  cell_parameter: 19
                  channels: [{id: data, slots: [4], codes: [1], fill: pn9}]
                - {id: unheard, cell_parameter: 3}
              receivers:
                - {id: probe, format: ci16, full_scale_dbm: -3, cell_search: false}
              links: [{from: north, to: probe}]
              """),
          1);

  private static <I, O> OneInputStreamOperatorTestHarness<I, O> harness(
      Stage<I, O> stage, Class<O> type) throws Exception {
    var harness = new OneInputStreamOperatorTestHarness<I, O>(new ProcessOperator<>(stage));
    harness.setup(StreamTypes.chained(type).createSerializer(null));
    harness.open();
    return harness;
  }

  /** Passes records through a stage, and shows that it has left no state. */
  private static <I, O> List<O> through(OneInputStreamOperatorTestHarness<I, O> harness, List<I> in)
      throws Exception {
    for (I record : in) {
      harness.processElement(record, 0);
    }
    assertThat(harness.snapshot(1, 1).hasState()).isFalse();
    List<O> out = harness.extractOutputValues();
    harness.getOutput().clear();
    return out;
  }

  private static Step step(long frame, boolean replay) {
    return new Step("run", 0, frame, Long.MAX_VALUE, replay, false, List.of());
  }

  @Test
  void aGroupMakesOnlyTheTransmittersThatItHears() throws Exception {
    try (var coding = harness(new ChannelCoding(PLAN), TransmitEvent.class)) {
      List<TransmitEvent> events = through(coding, List.of(step(0, false)));
      assertThat(events)
          .hasExactlyElementsOfTypes(TransmitEvent.Sending.class, TransmitEvent.StepEnd.class);
      assertThat(((TransmitEvent.Sending) events.get(0)).transmitter()).isEqualTo("north");
    }
  }

  @Test
  void aReceiversFrameFollowsOneStepBehindInPartsThatFit() throws Exception {
    List<ChipFrame> records = new ArrayList<>();
    try (var coding = harness(new ChannelCoding(PLAN), TransmitEvent.class);
        var propagation = harness(new Propagating(PLAN), ReceiveEvent.class);
        var formatting = harness(new SampleFormatting(20_000), ChipFrame.class)) {
      for (long frame = 0; frame < 3; frame++) {
        List<TransmitEvent> events = through(coding, List.of(step(frame, frame < 2)));
        for (TransmitStage stage : TransmitStage.values()) {
          try (var transmitting = harness(new Transmitting(stage), TransmitEvent.class)) {
            events = through(transmitting, events);
          }
        }
        records.addAll(through(formatting, through(propagation, events)));
      }
      long clipped = records.stream().mapToLong(ChipFrame::getClippedSamples).sum();
      assertThat(clipped).isPositive();
      assertThat(formatting.getSideOutput(Stage.REPORTS))
          .singleElement()
          .extracting(report -> ((RunNews.Counted) report.getValue()).totals().clippedSamples())
          .isEqualTo(Map.of("probe", clipped));
    }
    assertThat(records)
        .as("replayed steps give nothing")
        .allMatch(record -> record.getFrame() == 1);
    assertThat(records)
        .extracting(ChipFrame::getFirstSample)
        .containsExactly(12_800L, 17_067L, 21_334L);
    assertThat(records.stream().mapToInt(record -> record.getSamples().remaining()).sum())
        .isEqualTo(4 * 12_800);
  }

  @Test
  void aRunThatHashedItsChipsGoesOnDoingSo() throws Exception {
    Receiver probe = PLAN.scenario().receivers().get(0);
    ReceiveEvent samples =
        new ReceiveEvent.Samples(
            new ReceivedFrame(step(1, false), probe, 0, List.of(new ComplexBuffer(8))));
    ReceiveEvent restored =
        new ReceiveEvent.StepStart(step(0, true).after(new Written(0, Map.of(), true)));
    try (var formatting = harness(new SampleFormatting(20_000), ChipFrame.class)) {
      List<ChipFrame> records =
          through(
              formatting,
              List.of(samples, restored, new ReceiveEvent.StepStart(step(1, false)), samples));

      assertThat(records).hasExactlyElementsOfTypes(ChipFrame.class, HashedChips.class);
      assertThat(records.get(1)).hasToString(records.get(0).toString());
    }
  }

  @Test
  void runEventsSurviveARestoreAndComeOnce() throws Exception {
    OperatorSubtaskState state;
    try (var events = runEvents(null)) {
      events.processElement(progress(3));
      events.processElement(clipping(5));
      assertThat(events.extractOutputValues())
          .extracting(RunEvent::getState)
          .containsExactly("started");
      state = events.snapshot(1, 1);
    }
    try (var events = runEvents(state)) {
      events.processElement(progress(7));
      events.processElement(clipping(2));
      events.endInput();
      RunEvent end = events.extractOutputValues().get(0);
      assertThat(end)
          .extracting(RunEvent::getState, RunEvent::getFrames)
          .containsExactly("finished", 7L);
      assertThat(end.getScenario()).isEqualTo(PLAN.scenarioText());
      assertThat(end.getTotals().getClippedSamples()).isEqualTo(Map.of("probe", 7L));
      state = events.snapshot(2, 2);
    }
    try (var events = runEvents(state)) {
      events.processElement(progress(7));
      events.endInput();
      assertThat(events.extractOutputValues()).isEmpty();
    }
  }

  @Test
  void anEventThatKafkaAbortedIsAnnouncedAgain() throws Exception {
    OperatorSubtaskState state;
    try (var events = runEvents(null)) {
      events.endInput();
      state = events.snapshot(1, 1);
    }
    try (var events = runEvents(state)) {
      Fate aborted = Fate.ABORTED;
      events.processElement(new RunNews.Opened("run", 1, PLAN.scenarioText(), aborted, aborted), 0);
      events.endInput();
      assertThat(events.extractOutputValues())
          .extracting(RunEvent::getState)
          .containsExactly("started", "finished");
    }
  }

  @Test
  void aRunKeepsToOneKindOfKernels() throws Exception {
    OperatorSubtaskState state;
    try (var events = runEvents(null)) {
      events.processElement(starting("vector"));
      state = events.snapshot(1, 1);
    }
    try (var events = runEvents(state)) {
      events.processElement(starting("vector"));
      assertThatThrownBy(() -> events.processElement(starting("scalar")))
          .isInstanceOf(SuppressRestartsException.class)
          .rootCause()
          .hasMessageContaining("--add-modules");
    }
  }

  private static StreamRecord<RunNews> starting(String kernels) {
    return new StreamRecord<>(
        new RunNews.Counted(new Totals(Map.of(), List.of(), Map.of(), kernels, 1)));
  }

  private static OneInputStreamOperatorTestHarness<RunNews, RunEvent> runEvents(
      OperatorSubtaskState state) throws Exception {
    var harness = new OneInputStreamOperatorTestHarness<RunNews, RunEvent>(new RunEvents(PLAN, 7L));
    harness.setup(StreamTypes.chained(RunEvent.class).createSerializer(null));
    if (state != null) {
      harness.initializeState(state);
    }
    harness.open();
    harness.processElement(
        new RunNews.Opened("run", 1, PLAN.scenarioText(), Fate.UNSEEN, Fate.UNSEEN), 0);
    return harness;
  }

  private static StreamRecord<RunNews> progress(long frames) {
    return new StreamRecord<>(new RunNews.Advanced(frames, InputCounts.NONE));
  }

  private static StreamRecord<RunNews> clipping(long samples) {
    return new StreamRecord<>(new RunNews.Counted(Totals.clipped("probe", samples)));
  }
}
