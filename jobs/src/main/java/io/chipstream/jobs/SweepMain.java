package io.chipstream.jobs;

import io.chipstream.input.GivenFiles;
import io.chipstream.studies.sweep.Sweep;
import io.chipstream.studies.sweep.SweepFiles;
import java.util.List;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The cluster jar's other entry point. It takes the arguments of {@code chipstream sweep}. */
@SuppressWarnings("NullAway.Init")
public final class SweepMain {
  @Mixin private SweepOptions options;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A folder that every TaskManager reaches, as a path or a URI.")
  private String out;

  private SweepMain() {}

  public static void main(String[] args) throws Exception {
    SweepMain main = new SweepMain();
    ClusterMain.call(
        "flink run -c " + SweepMain.class.getName() + " chipstream-cluster.jar",
        main,
        args,
        main::submit);
  }

  private void submit() throws Exception {
    GivenFiles given = new GivenFiles();
    Sweep sweep = options.sweep(ClusterMain::warn, given::addOfScenario);
    FlinkSweepStore store = FlinkSweepStore.of(out);
    given.requireOutside("--out", store.local().map(SweepFiles::replaced).orElse(List.of()));
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    SweepJob.define(env, sweep, store, options.parallelism(env.getParallelism()));
    env.execute("Chipstream sweep");
  }
}
