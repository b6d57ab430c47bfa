package io.chipstream.benchmarks.studies;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.testbed.local.ScratchFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a sweep of short points costs beside one run: {@code studies}. Each is a JVM of its own. */
public final class Main {
  private static final int POINTS = 20;
  private static final int FRAMES = 100;
  private static final int ROUNDS = 3;

  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Path root = Path.of(System.getProperty("chipstream.root", "."));
    String scenario = root.resolve("examples/error-curve.yaml").toString();
    if (args.length > 0) {
      measure(scenario, args[0], args[1]);
      return;
    }
    for (int round = 1; round <= ROUNDS; round++) {
      double[] run = child("run");
      double[] sweep = child("sweep");
      System.out.printf(
          Locale.ROOT,
          "one run of %d frames: %.1f processor-s; %d points of %d: %.1f, %.2f times as much, on %.2f cores%n",
          POINTS * FRAMES,
          run[0],
          POINTS,
          FRAMES,
          sweep[0],
          sweep[0] / run[0],
          sweep[0] / sweep[1]);
    }
  }

  /** Its processor time and its duration, in seconds. */
  private static double[] child(String what) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of(ProcessHandle.current().info().command().orElseThrow()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    try (ScratchFolder folder = ScratchFolder.create()) {
      command.addAll(
          List.of(
              "-cp",
              System.getProperty("java.class.path"),
              Main.class.getName(),
              what,
              folder.path().toString()));
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String line = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      if (process.waitFor() != 0) {
        throw new IOException("the " + what + " failed");
      }
      return Pattern.compile(" ").splitAsStream(line).mapToDouble(Double::parseDouble).toArray();
    }
  }

  /**
   * The points have the run's level to within 0.02 dB, since a receiver works harder at a lower
   * one.
   */
  private static void measure(String scenario, String what, String folder) {
    List<String> own =
        what.equals("run")
            ? List.of("--direct", "--no-record", "--frames", "" + POINTS * FRAMES)
            : List.of("--vary", "links.0.gain_db=1.1:0.001:1.119", "--frames", "" + FRAMES);
    PrintWriter quiet = new PrintWriter(Writer.nullWriter());
    int status =
        io.chipstream.cli.Main.execute(
            quiet,
            quiet,
            Stream.concat(Stream.of(what, scenario, "--out", folder), own.stream())
                .toArray(String[]::new));
    System.out.println(
        ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3
            + " "
            + ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
    System.exit(status);
  }
}
