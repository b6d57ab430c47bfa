package io.chipstream.jobs;

import io.chipstream.jobs.source.FrameSource;
import io.chipstream.jobs.source.Gate;
import io.chipstream.operators.RunPlan;
import io.chipstream.operators.source.SourceSettings;
import io.chipstream.scenario.BadInputException;
import io.chipstream.scenario.Scenario;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The entry point of the jar that {@code flink run} submits. It takes {@code run}'s job arguments.
 */
public final class ClusterMain {
  private ClusterMain() {}

  public static void main(String[] args) throws Exception {
    JobOptions options = new JobOptions();
    StreamExecutionEnvironment env;
    String runId;
    try {
      new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(args);
      Scenario scenario = options.readScenario();
      scenario.warnings().forEach(warning -> System.err.println("warning: " + warning));
      runId = options.runIdOrNew();
      env =
          StreamExecutionEnvironment.getExecutionEnvironment(
              EmulationJob.configuration(options, scenario));
      define(env, options, scenario, runId);
    } catch (CommandLine.ParameterException | BadInputException | RunFailure e) {
      // Flink's client prints whatever is thrown in full, so this one has only its message.
      throw new Refusal(e.getMessage());
    }
    System.out.println("Run id (a restored run keeps its own): " + runId);
    env.execute(EmulationJob.name(runId));
  }

  private static void define(
      StreamExecutionEnvironment env, JobOptions options, Scenario scenario, String runId) {
    KafkaEndpoint endpoint = options.kafka().endpoint();
    int clusterDefault = env.getConfiguration().get(CoreOptions.DEFAULT_PARALLELISM);
    RunPlan plan = new RunPlan(scenario, options.parallelism(scenario, clusterDefault));
    try (KafkaAdmin admin = KafkaAdmin.connect(endpoint)) {
      Preparation preparation = new Preparation(admin, endpoint, options, scenario);
      KafkaSinks sinks = preparation.sinks(runId);
      SourceSettings input = preparation.topicInput(runId);
      EmulationJob.define(
          env,
          plan,
          new FrameSource(endpoint, plan, input, Gate.OPEN),
          sinks.outputs(),
          input.knownFrames());
    }
  }

  private static final class Refusal extends Exception {
    Refusal(@Nullable String message) {
      super(message, null, false, false);
    }
  }
}
