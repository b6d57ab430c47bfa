package io.chipstream.operators;

import io.chipstream.engine.shard.Totals;
import io.chipstream.operators.serialization.RunNews;
import io.chipstream.operators.serialization.StreamTypes;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * An operator of the chain, around one of the engine's stages. It checkpoints nothing: after a
 * restore the frame source replays what it needs. Flink reports one busy time for a whole chain, so
 * each stage also counts its own.
 */
// Flink sets a function up in open(), after it was serialized.
@SuppressWarnings("NullAway.Init")
public abstract class Stage<I, O> extends ProcessFunction<I, O> {
  /** The group under which all the job's own metrics lie. */
  public static final String METRIC_GROUP = "chipstream";

  /** Where a stage reports what it has counted. */
  public static final OutputTag<RunNews> REPORTS = new OutputTag<>("reports", StreamTypes.news());

  private transient Counter workNanos;
  private transient Context context;
  private transient Collector<O> out;
  private transient long lentNanos;

  @Override
  public final void open(OpenContext opening) {
    MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup(METRIC_GROUP);
    workNanos = metrics.counter("workNanos");
    open(metrics);
  }

  /** Sets up what is not serialized. */
  void open(MetricGroup metrics) {}

  abstract void process(I input);

  @Override
  public final void processElement(I input, Context inputContext, Collector<O> collector) {
    context = inputContext;
    out = collector;
    lentNanos = 0;
    long start = System.nanoTime();
    process(input);
    workNanos.inc(System.nanoTime() - start - lentNanos);
  }

  /** Hands a record on. The time that later stages take with it is not this one's. */
  final void emit(O output) {
    long start = System.nanoTime();
    out.collect(output);
    lentNanos += System.nanoTime() - start;
  }

  /** Adds time that other threads have worked for it. */
  final void helped(long nanos) {
    lentNanos -= nanos;
  }

  /** Takes time that it has only waited out of its work. */
  final void idled(long nanos) {
    lentNanos += nanos;
  }

  final void report(Totals counted) {
    context.output(REPORTS, new RunNews.Counted(counted));
  }
}
