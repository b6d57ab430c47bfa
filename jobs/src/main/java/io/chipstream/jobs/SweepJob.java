package io.chipstream.jobs;

import io.chipstream.input.Spelling;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.SweepFiles;
import io.chipstream.studies.sweep.SweepPoints;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * A sweep as a bounded job, whose elements are whole runs. It needs no checkpoints: each finished
 * point is in its file, where a restarted task finds it.
 */
final class SweepJob {
  private SweepJob() {}

  static void define(
      StreamExecutionEnvironment env, Sweep sweep, FlinkSweepStore store, int parallelism)
      throws IOException {
    store.delete(SweepFiles.TABLE);
    store.delete(SweepFiles.PAGE);
    env.setRuntimeMode(RuntimeExecutionMode.BATCH);
    // Neighbouring points take about as long, so dealing them in turn evens the load.
    env.fromSequence(0, sweep.points() - 1L)
        .name("Points")
        .setParallelism(1)
        .rebalance()
        .map(new Running(sweep, store), Types.TUPLE(Types.INT, Types.STRING, Types.STRING))
        .name("Run")
        .setParallelism(Math.min(parallelism, sweep.points()))
        .transform("Results", Types.STRING, new Gathering(sweep, store))
        .setParallelism(1)
        .sinkTo(new DiscardingSink<>())
        .setParallelism(1);
  }

  /** Gives each point's number, file and failure. */
  private record Running(Sweep sweep, FlinkSweepStore store)
      implements MapFunction<Long, Tuple3<Integer, String, String>> {
    @Override
    public Tuple3<Integer, String, String> map(Long point) {
      Thread task = Thread.currentThread();
      SweepPoints.Ending ending =
          new SweepPoints(sweep, store)
              .run(
                  point.intValue(),
                  1,
                  share -> {
                    if (task.isInterrupted()) {
                      throw new CancellationException();
                    }
                  });
      return Tuple3.of(ending.point(), ending.file(), ending.failure());
    }
  }

  private static final class Gathering extends AbstractStreamOperator<String>
      implements OneInputStreamOperator<Tuple3<Integer, String, String>, String>, BoundedOneInput {
    private final Sweep sweep;
    private final FlinkSweepStore store;
    private final NavigableMap<Integer, SweepPoints.Ending> endings = new TreeMap<>();

    Gathering(Sweep sweep, FlinkSweepStore store) {
      this.sweep = sweep;
      this.store = store;
    }

    @Override
    public void processElement(StreamRecord<Tuple3<Integer, String, String>> element) {
      Tuple3<Integer, String, String> point = element.getValue();
      endings.put(point.f0, new SweepPoints.Ending(point.f0, point.f1, point.f2, true));
    }

    @Override
    public void endInput() throws IOException {
      SweepFiles.write(new SweepPoints(sweep, store), List.copyOf(endings.values()));
      List<String> failures = SweepPoints.failures(endings.values());
      if (!failures.isEmpty()) {
        throw new SuppressRestartsException(
            new RunFailure(
                Spelling.list(failures) + ". The other points are in " + store.folder()));
      }
    }
  }
}
