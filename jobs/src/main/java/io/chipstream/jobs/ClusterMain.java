package io.chipstream.jobs;

import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.identity.RunIds;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.source.FrameSource;
import io.chipstream.jobs.source.Gate;
import io.chipstream.jobs.source.Hosting;
import io.chipstream.scenario.RunLength;
import org.apache.flink.api.common.InvalidProgramException;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.function.RunnableWithException;
import picocli.CommandLine;

/**
 * The entry point of the jar that {@code flink run} submits. It takes {@code run}'s job arguments.
 */
public final class ClusterMain {
  /** Flink's name for the executor of a main class that a JobManager calls. */
  private static final String IN_A_JOB_MANAGER = "embedded";

  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    JobOptions options = new JobOptions();
    call("flink run chipstream-cluster.jar", options, args, () -> submit(options));
  }

  /** Reads the arguments into {@code options}, and runs {@code job}. */
  static void call(String name, Object options, String[] args, RunnableWithException job)
      throws Exception {
    CommandLine line =
        new CommandLine(options)
            .setCommandName(name)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    line.getCommandSpec().usageMessage().sortOptions(false);
    try {
      line.parseArgs(args);
      job.run();
    } catch (CommandLine.ParameterException e) {
      throw refusal(e.getMessage() + "\n" + line.getUsageMessage(CommandLine.Help.Ansi.OFF));
    } catch (BadInputException | RunFailure e) {
      throw refusal("" + e.getMessage());
    }
  }

  private static void submit(JobOptions options) throws Exception {
    KafkaEndpoint endpoint = options.kafka().endpoint();
    boolean restoring =
        StreamExecutionEnvironment.getExecutionEnvironment()
            .getConfiguration()
            .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
            .isPresent();
    JobConfig config = options.config(options.readScenario(restoring));
    config.warnings(RunLength.TO_LAST_BLOCK).forEach(ClusterMain::warn);
    String runId = config.runIdOrNew();
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(EmulationJob.configuration(config));
    boolean chosen = config.runId().isPresent() && !restoring;
    // Under high availability Flink calls this class again to recover a job, and does not say so.
    // Only the source then knows whether the run is new.
    boolean mayRecover =
        HighAvailabilityMode.isHighAvailabilityModeActivated(
            Configuration.fromMap(env.getConfiguration().toMap()));
    Runnable preparation =
        () -> {
          if (chosen && !mayRecover) {
            RunIds.requireUnused(endpoint, runId);
          }
          define(env, endpoint, config, runId, chosen && mayRecover, !restoring && !mayRecover);
        };
    if (IN_A_JOB_MANAGER.equals(env.getConfiguration().get(DeploymentOptions.TARGET))) {
      BrokerWait.untilDone(preparation);
    } else {
      preparation.run();
    }
    System.out.println("Run id (a restored run keeps its own): " + runId);
    env.execute(EmulationJob.name(runId));
  }

  private static void define(
      StreamExecutionEnvironment env,
      KafkaEndpoint endpoint,
      JobConfig config,
      String runId,
      boolean sourceChecksId,
      boolean surelyNew) {
    int clusterDefault = env.getConfiguration().get(CoreOptions.DEFAULT_PARALLELISM);
    RunPlan plan = config.plan(clusterDefault);
    try (KafkaAdmin admin = KafkaAdmin.connect(endpoint)) {
      Preparation preparation = new Preparation(admin, endpoint, config, ClusterMain::warn);
      KafkaSinks sinks = preparation.sinks(runId);
      SourceSettings input = preparation.topicInput(runId);
      if (surelyNew) {
        preparation.awaitReadable(input);
      }
      EmulationJob.define(
          env,
          plan,
          new FrameSource(
              sinks.fedBy(plan, input),
              config.identity(endpoint.topicPrefix()),
              new Hosting(sourceChecksId, storesInFiles(env.getConfiguration()), Gate.OPEN)),
          sinks.outputs(input),
          input.knownFrames());
    }
  }

  private static boolean storesInFiles(ReadableConfig flink) {
    return flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isPresent()
        && flink
            .getOptional(CheckpointingOptions.CHECKPOINT_STORAGE)
            .orElse("filesystem")
            .equalsIgnoreCase("filesystem");
  }

  static void warn(String warning) {
    System.err.println("warning: " + warning);
  }

  /** Flink's client prints this one type alone; any other it wraps in its own stack trace. */
  private static InvalidProgramException refusal(String message) {
    InvalidProgramException refusal = new InvalidProgramException("error: " + message);
    refusal.setStackTrace(new StackTraceElement[0]);
    return refusal;
  }
}
