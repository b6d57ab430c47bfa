package io.chipstream.benchmarks.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.jobs.kafka.RunFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A Java process of its own, with all that it prints in one file. It never outlives this one. */
public final class Jvm implements AutoCloseable {
  /** For a JVM that lives for seconds, optimising and verifying code cost more than they give. */
  static final List<String> QUICK_START =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote");

  private static final Duration LONGEST_LIFE = Duration.ofMinutes(30);
  private static final int TAIL_CHARS = 4000;

  private final Process process;
  private final boolean shell;
  private final Path log;
  private final Thread hook;

  private Jvm(Process process, boolean shell, Path log) {
    this.shell = shell;
    this.process = process;
    this.log = log;
    hook = new Thread(this::kill);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Starts {@code java} in {@code folder}, where it also keeps its temporary files and its log. */
  static Jvm start(Path folder, String name, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
    command.add("-XX:-UsePerfData");
    command.addAll(arguments);
    return launch(folder, name, command, Map.of());
  }

  /** Starts a command that becomes a JVM, or has one for a child, with more {@code variables}. */
  static Jvm launch(Path folder, String name, List<String> command, Map<String, String> variables)
      throws IOException {
    Path log = folder.resolve(name + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // Flink's client then looks in ./conf, and never finds a cluster of the user's own.
    builder.environment().remove("FLINK_CONF_DIR");
    builder.environment().putAll(variables);
    return new Jvm(builder.start(), !command.get(0).endsWith("java"), log);
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** Fails, with the end of its log, if it has ended. */
  void requireAlive() {
    if (!process.isAlive()) {
      throw failure();
    }
  }

  /** Whether it has ended well. Fails if it has ended otherwise. */
  boolean succeeded() {
    boolean ended = !process.isAlive();
    if (ended && process.exitValue() != 0) {
      throw failure();
    }
    return ended;
  }

  public int awaitStatus() {
    Await.until("the process of " + log + " to end", LONGEST_LIFE, () -> !process.isAlive());
    return process.exitValue();
  }

  /** Waits for it to end well, and returns what it printed. */
  public String awaitSuccess() {
    if (awaitStatus() != 0) {
      throw failure();
    }
    return output();
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RunFailure failure() {
    String output = output();
    return new RunFailure(
        "the process of %s ended with status %d:%n%s"
            .formatted(
                log,
                process.exitValue(),
                output.substring(Math.max(0, output.length() - TAIL_CHARS))));
  }

  /** Sends SIGTERM, which a run takes as it does Ctrl-C. */
  void terminate() {
    process.destroy();
  }

  private void kill() {
    // Looking for children takes milliseconds, in which a JVM would get past the chosen moment.
    if (shell) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
    }
    process.destroyForcibly();
  }

  /** Sends SIGKILL, and waits until it is gone. */
  @Override
  public void close() {
    kill();
    process.onExit().join();
    Runtime.getRuntime().removeShutdownHook(hook);
  }
}
