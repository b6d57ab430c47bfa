package io.chipstream.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs another program to its end. */
final class Child {
  /** A row could not be measured. The other rows still are. */
  static final class Failure extends IOException {
    Failure(String message) {
      super(message);
    }
  }

  private static final int LINES_SHOWN = 8;

  private Child() {}

  /** Returns the last line that the command printed to standard output. */
  static String run(List<String> command, Path scratch) throws IOException, InterruptedException {
    Path errors = scratch.resolve("errors.txt");
    Process process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
    try {
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.waitFor() != 0) {
        List<String> lines = Files.readAllLines(errors);
        List<String> last = lines.subList(Math.max(0, lines.size() - LINES_SHOWN), lines.size());
        throw new Failure(
            "%s ended with status %d%n%s"
                .formatted(command.get(0), process.exitValue(), String.join("\n", last)));
      }
      return output.lines().reduce("", (earlier, later) -> later);
    } finally {
      process.destroy();
    }
  }
}
