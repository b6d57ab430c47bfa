package io.chipstream.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chipstream.phy.air.FrameStructure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Calls the launcher of a checkout, this one or a release's, as a user would. */
record Checkout(Path root, Path scratch) {
  Path example(String name) {
    return root.resolve("examples").resolve(name + ".yaml");
  }

  /** The seconds of the whole of the README's first command, with more options. */
  double firstCommand(String... options) throws IOException, InterruptedException {
    List<String> command = command(example("three-cells"), List.of(options));
    // The first call after a build archives its classes.
    Child.run(command, scratch);
    long start = System.nanoTime();
    Child.run(command, scratch);
    return (System.nanoTime() - start) / 1e9;
  }

  /** The cost of one more frame, from Kafka to Kafka on so many cores. */
  Cost frameOf(Path scenario, int frames, int cores, String... options)
      throws IOException, InterruptedException {
    // Neither a build nor the archiving of its classes may count toward the shorter run.
    Child.run(List.of(launcher(), "run", "--version"), scratch);
    return Cost.ofOneFrame(length -> run(scenario, length, cores, options), frames);
  }

  private Cost run(Path scenario, int frames, int cores, String... options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("taskset", "--cpu-list", Cores.first(cores)));
    command.addAll(command(scenario, List.of("--frames=" + frames, "--no-record")));
    command.addAll(List.of(options));
    double before = Cost.ofChildren();
    Child.run(command, scratch);
    double processorSeconds = Cost.ofChildren() - before;
    JsonNode summary = new ObjectMapper().readTree(Files.readString(out().resolve("summary.json")));
    double factor = summary.get("real_time_factor").asDouble();
    return new Cost(frames / factor / FrameStructure.FRAMES_PER_SECOND, processorSeconds);
  }

  private List<String> command(Path scenario, List<String> options) {
    List<String> command =
        new ArrayList<>(List.of(launcher(), "run", "" + scenario, "--out=" + out()));
    command.addAll(options);
    return command;
  }

  private String launcher() {
    return root.resolve("chipstream").toString();
  }

  /** A release may not know the files of a later one, so each has a folder of its own. */
  private Path out() {
    return scratch.resolve("out-" + Integer.toHexString(root.hashCode()));
  }
}
