package io.chipstream.jobs;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.operators.ChannelCoding;
import io.chipstream.operators.Decoding;
import io.chipstream.operators.Propagating;
import io.chipstream.operators.ReceiveEvent;
import io.chipstream.operators.RunEvents;
import io.chipstream.operators.SampleFormatting;
import io.chipstream.operators.SearchOperator;
import io.chipstream.operators.Stage;
import io.chipstream.operators.TransmitEvent;
import io.chipstream.operators.Transmitting;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.operators.serialization.StreamTypes;
import io.chipstream.operators.source.Router;
import io.chipstream.operators.source.SourceOutput;
import io.chipstream.phy.transmit.TransmitStage;
import io.chipstream.scenario.Receiver;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.RunEvent;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job's graph. */
public final class EmulationJob {
  /** About what Flink's default buffers hold between two subtasks. */
  private static final int BYTES_IN_FLIGHT = 640 << 10;

  private static final int LEAST_STEP_BYTES = 8 << 10;

  /** How much work may queue ahead of a checkpoint's barrier. */
  private static final double SECONDS_IN_FLIGHT = 0.25;

  private final RunPlan plan;
  private final Outputs outputs;

  private EmulationJob(RunPlan plan, Outputs outputs) {
    this.plan = plan;
    this.outputs = outputs;
  }

  /** The Flink settings that the job depends on, whatever the cluster's own are. */
  public static Configuration configuration(JobConfig config) {
    return new Configuration()
        .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING)
        .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ZERO)
        .set(PipelineOptions.OBJECT_REUSE, true)
        .set(PipelineOptions.OPERATOR_CHAINING, true)
        .set(PipelineOptions.GENERIC_TYPES, false)
        .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
        .set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
        .set(CheckpointingOptions.ENABLE_UNALIGNED, false)
        .set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, true)
        .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(config.checkpointMs()));
  }

  /** The job's name in Flink. */
  public static String name(String runId) {
    return "Chipstream " + runId;
  }

  /**
   * Adds the job to {@code env}.
   *
   * @param frames the run's length, if it is known beforehand
   */
  public static void define(
      StreamExecutionEnvironment env,
      RunPlan plan,
      Source<SourceOutput, ?, ?> source,
      Outputs outputs,
      OptionalLong frames) {
    EmulationJob job = new EmulationJob(plan, outputs);
    Router router = new Router(plan);
    SingleOutputStreamOperator<Step> steps = job.steps(env, source, router);
    SingleOutputStreamOperator<TransmitEvent> coded =
        job.stage(
            router.distribute(steps),
            Operator.CHANNEL_CODING,
            new ChannelCoding(plan),
            TransmitEvent.class);
    DataStream<RunNews> counts =
        job.receive(job.transmit(coded))
            .union(steps.getSideOutput(Router.PROGRESS), coded.getSideOutput(Stage.REPORTS));
    RunEvents events = new RunEvents(plan, frames.isPresent() ? frames.getAsLong() : null);
    sink(
        named(
            counts.transform("", StreamTypes.chained(RunEvent.class), events),
            Operator.RUN_EVENTS,
            1),
        outputs.runs(),
        Operator.RUNS_SINK);
  }

  private SingleOutputStreamOperator<Step> steps(
      StreamExecutionEnvironment env, Source<SourceOutput, ?, ?> source, Router router) {
    DataStream<SourceOutput> read =
        named(
            env.fromSource(
                source,
                WatermarkStrategy.noWatermarks(),
                "",
                StreamTypes.chained(SourceOutput.class)),
            Operator.FRAME_SOURCE,
            1);
    SingleOutputStreamOperator<Step> steps =
        named(read.process(router, StreamTypes.steps(leastStepBytes())), Operator.ROUTING, 1);
    sink(steps.getSideOutput(Router.REJECTED), outputs.rejected(), Operator.REJECTED_SINK);
    outputs
        .events()
        .ifPresent(
            events -> sink(steps.getSideOutput(Router.ANSWERS), events, Operator.EVENTS_SINK));
    return steps;
  }

  private DataStream<ReceiveEvent> transmit(DataStream<TransmitEvent> coded) {
    DataStream<TransmitEvent> frames = coded;
    for (TransmitStage stage : TransmitStage.values()) {
      frames = stage(frames, Operator.of(stage), new Transmitting(stage), TransmitEvent.class);
    }
    return stage(frames, Operator.PROPAGATION, new Propagating(plan), ReceiveEvent.class);
  }

  /** Adds what reads the receivers' samples, and returns what those stages count. */
  private DataStream<RunNews> receive(DataStream<ReceiveEvent> samples) {
    List<Receiver> receivers = plan.scenario().receivers();
    SampleFormatting formatting = new SampleFormatting(outputs.mostSampleBytes());
    SingleOutputStreamOperator<ChipFrame> chips =
        stage(samples, Operator.SAMPLE_FORMATTING, formatting, ChipFrame.class);
    sink(chips, outputs.chips(), Operator.CHIPS_SINK);
    if (receivers.stream().anyMatch(receiver -> receiver.search().isPresent())) {
      sink(
          named(
              samples.transform(
                  "", StreamTypes.chained(CellSearchResult.class), new SearchOperator(plan)),
              Operator.CELL_SEARCH,
              plan.shardCount()),
          outputs.cellSearch(),
          Operator.CELL_SEARCH_SINK);
    }
    DataStream<RunNews> counts = chips.getSideOutput(Stage.REPORTS);
    if (receivers.stream().allMatch(receiver -> receiver.decode().isEmpty())) {
      return counts;
    }
    SingleOutputStreamOperator<DecodedBlock> decoded =
        stage(samples, Operator.REFERENCE_RECEIVER, new Decoding(plan), DecodedBlock.class);
    sink(decoded, outputs.decoded(), Operator.DECODED_SINK);
    return counts.union(decoded.getSideOutput(Stage.REPORTS));
  }

  /** Steps are padded so that the costlier a frame is, the fewer are in flight. */
  private int leastStepBytes() {
    double seconds = plan.shards().stream().mapToDouble(ShardPlan::secondsPerFrame).max().orElse(0);
    return (int)
        Math.max(LEAST_STEP_BYTES, BYTES_IN_FLIGHT * Math.min(1, seconds / SECONDS_IN_FLIGHT));
  }

  private <I, O> SingleOutputStreamOperator<O> stage(
      DataStream<I> in, Operator name, Stage<I, O> stage, Class<O> type) {
    return named(in.process(stage, StreamTypes.chained(type)), name, plan.shardCount());
  }

  private static <T> SingleOutputStreamOperator<T> named(
      SingleOutputStreamOperator<T> operator, Operator name, int parallelism) {
    return operator
        .name(name.title)
        .uid(name.uid)
        .setParallelism(parallelism)
        // Flink would otherwise fix a limit from the first parallelism, and refuse a larger
        // restore.
        .setMaxParallelism(JobConfig.MOST_PARALLELISM);
  }

  private static <T> void sink(DataStream<T> records, Sink<T> sink, Operator name) {
    records
        .sinkTo(sink)
        .name(name.title)
        .uid(name.uid)
        .setParallelism(records.getParallelism())
        .setMaxParallelism(JobConfig.MOST_PARALLELISM);
  }
}
