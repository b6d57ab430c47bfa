package io.chipstream.tests.run;

import io.chipstream.jobs.ClusterMain;
import io.chipstream.jobs.SweepMain;
import io.chipstream.testbed.local.LocalFlink;
import io.chipstream.tests.Cli;
import java.net.URI;
import java.nio.file.Path;
import org.apache.flink.client.program.StreamContextEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.util.function.RunnableWithException;

/** A Flink cluster, and the cluster jar's main class as Flink's client calls it. */
final class ClusterJar implements AutoCloseable {
  private final LocalFlink flink;

  ClusterJar(Path folder) {
    flink = LocalFlink.start(folder, 1, new Configuration());
  }

  /** Submits a new run, and waits for its end. */
  void submit(Object... args) throws Exception {
    submitWith(new Configuration(), args);
  }

  void restore(Path savepoint, Object... args) throws Exception {
    submitWith(
        new Configuration().set(StateRecoveryOptions.SAVEPOINT_PATH, LocalFlink.address(savepoint)),
        args);
  }

  void sweep(Object... args) throws Exception {
    call(new Configuration(), () -> SweepMain.main(Cli.strings(args)));
  }

  void submitWith(Configuration settings, Object... args) throws Exception {
    call(settings, () -> ClusterMain.main(Cli.strings(args)));
  }

  private void call(Configuration settings, RunnableWithException main) throws Exception {
    URI rest = URI.create(flink.webAddress());
    Configuration client =
        new Configuration(settings)
            .set(DeploymentOptions.TARGET, "remote")
            .set(DeploymentOptions.ATTACHED, true)
            .set(RestOptions.ADDRESS, rest.getHost())
            .set(RestOptions.PORT, rest.getPort());
    StreamContextEnvironment.setAsContext(
        new DefaultExecutorServiceLoader(), client, getClass().getClassLoader(), false, true);
    try {
      main.run();
    } finally {
      StreamContextEnvironment.unsetAsContext();
    }
  }

  @Override
  public void close() {
    flink.close();
  }
}
