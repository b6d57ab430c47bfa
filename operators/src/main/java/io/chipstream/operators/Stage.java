package io.chipstream.operators;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.functions.ProcessFunction;

/**
 * A stage of the chain. It checkpoints nothing: after a restore the frame source replays what it
 * needs. Flink reports one busy time for a whole chain, so each stage also counts its own.
 */
// Flink sets a function up in open(), after it was serialized.
@SuppressWarnings("NullAway.Init")
public abstract class Stage<I, O> extends ProcessFunction<I, O> {
  /** The group under which all the job's own metrics lie. */
  public static final String METRIC_GROUP = "chipstream";

  private transient Counter workNanos;

  @Override
  public final void open(OpenContext context) {
    MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup(METRIC_GROUP);
    workNanos = metrics.counter("workNanos");
    open(metrics);
  }

  /** Sets up what is not serialized. */
  void open(MetricGroup metrics) {}

  /** Adds the time since {@code startNanos} to this stage's. Call it before handing a record on. */
  final void worked(long startNanos) {
    workNanos.inc(System.nanoTime() - startNanos);
  }
}
