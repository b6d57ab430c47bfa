package io.chipstream.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.benchmarks.recovery.FlinkCluster;
import io.chipstream.benchmarks.recovery.Jvm;
import io.chipstream.benchmarks.recovery.KernelChoice;
import io.chipstream.benchmarks.recovery.MavenFlink;
import io.chipstream.jobs.KafkaSinks;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.testbed.local.LocalBroker;
import io.chipstream.testbed.local.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Runs the cluster jar on two TaskManager processes, each with half the slots. The broker is in
 * this JVM, and the processor time is that of all three.
 */
record TwoTaskManagers(Path scenario, int parallelism, int cores) {
  /** Nobody reads the chips. */
  private static final Map<String, String> BROKER =
      Map.of(
          "log.retention.bytes",
          "" + (32 << 20),
          "message.max.bytes",
          "" + KafkaSinks.MOST_BATCH_BYTES);

  Cost run(int frames) throws IOException, InterruptedException {
    Map<String, String> settings =
        Map.of(
            "taskmanager.numberOfTaskSlots",
            "" + (parallelism + 1) / 2,
            "taskmanager.memory.process.size",
            "3g");
    try (ScratchFolder scratch = ScratchFolder.create();
        LocalBroker broker = LocalBroker.start(scratch.path().resolve("kafka"), 0, BROKER);
        FlinkCluster cluster =
            new FlinkCluster(new MavenFlink(scratch.path().resolve("flink"), settings))) {
      List<ProcessHandle> managers =
          List.of(
              cluster.addTaskManager(KernelChoice.VECTOR).handle(),
              cluster.addTaskManager(KernelChoice.VECTOR).handle());
      cluster.awaitTaskManagers();
      for (ProcessHandle manager : managers) {
        Child.run(
            List.of(
                "taskset",
                "--all-tasks",
                "--cpu-list",
                "--pid",
                Cores.first(cores),
                "" + manager.pid()),
            scratch.path());
      }
      double before = processorSeconds(managers);
      try (Jvm client =
          cluster.client(
              List.of(
                  "run",
                  "" + FlinkCluster.JAR,
                  "" + scenario,
                  "--kafka=" + broker.address(),
                  "--frames=" + frames,
                  "--parallelism=" + parallelism))) {
        client.awaitSuccess();
      }
      double spent = processorSeconds(managers) - before;
      JsonNode job = cluster.get("/jobs/overview").path("jobs").path(0);
      if (!job.path("state").asText().equals("FINISHED")) {
        throw new Child.Failure("the job did not finish: " + job);
      }
      return new Cost(job.path("duration").asDouble() / 1e3, spent);
    } catch (RunFailure e) {
      throw new Child.Failure("" + e.getMessage());
    }
  }

  private static double processorSeconds(List<ProcessHandle> managers) {
    return seconds(ProcessHandle.current())
        + managers.stream().mapToDouble(TwoTaskManagers::seconds).sum();
  }

  private static double seconds(ProcessHandle process) {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }
}
