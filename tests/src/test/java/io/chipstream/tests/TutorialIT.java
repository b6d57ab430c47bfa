package io.chipstream.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/tutorial.md through the launcher, and looks for what each step promises. */
class TutorialIT {
  @TempDir Path folder;

  @Test
  void everyStepDoesWhatThePageSays() throws Exception {
    for (String name : List.of("chipstream", "examples")) {
      Files.createSymbolicLink(folder.resolve(name), Cli.ROOT.resolve(name));
    }
    Iterator<String> commands = fenced("sh").iterator();
    Iterator<String> outputs = fenced("text").iterator();

    assertThat(folder.resolve("examples/first-link.yaml")).content().contains(fenced("yaml"));
    assertThat(run(commands.next())).contains(outputs.next().lines().toList());

    assertThat(run(commands.next())).contains(outputs.next().lines().toList());
    byte[] samples = Files.readAllBytes(folder.resolve("out/first-link/phone.sigmf-data"));

    run(commands.next());
    JsonNode weak = scores("first-link").get(0);
    assertThat(ratio(weak, "bit_errors", "bits_compared")).isBetween(0.011, 0.014);
    assertThat(ratio(weak, "block_errors", "blocks_sent")).isBetween(0.85, 0.95);

    run(commands.next());
    List<Double> curve =
        scores("noise-sweep").stream()
            .filter(score -> score.get("channel").asText().equals("speech-dtch"))
            .map(score -> ratio(score, "block_errors", "blocks_sent"))
            .toList();
    assertThat(curve).hasSize(5).isSorted();
    assertThat(curve.get(0)).isLessThan(0.05);
    assertThat(curve.get(4)).isGreaterThan(0.95);
    assertThat(folder.resolve("out/noise-sweep/report.html")).isNotEmptyFile();

    run(commands.next());
    assertThat(folder.resolve("out/through-kafka/phone.sigmf-data")).hasBinaryContent(samples);

    assertThat(run(commands.next())).contains("cell/user-dtch at probe", "3 of 3 points");
    assertThat(run(commands.next())).contains("not served", "3 of 3 points");
    assertThat(run(commands.next())).contains("coverage.csv");

    assertThat(commands).isExhausted();
    assertThat(outputs).isExhausted();
  }

  private static List<String> fenced(String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Cli.ROOT.resolve("docs/tutorial.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private String run(String command) throws Exception {
    return Clients.run(folder, List.of("bash", "-c", "exec " + command));
  }

  private List<JsonNode> scores(String run) throws IOException {
    Path summary = folder.resolve("out").resolve(run).resolve("summary.json");
    return new ObjectMapper().readTree(summary.toFile()).required("decoded").valueStream().toList();
  }

  private static double ratio(JsonNode score, String part, String whole) {
    return score.required(part).asDouble() / score.required(whole).asDouble();
  }
}
