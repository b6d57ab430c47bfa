package io.chipstream.tests.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.tests.Browser;
import io.chipstream.tests.Clients;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a report's figures, and opens it in a browser. */
public final class Pages {
  private static final Pattern FIGURES = Pattern.compile("id=\"figures\">(.*?)</script>");

  private Pages() {}

  /** What a browser made of a page: its elements without the scripts, and its console. */
  record Shown(String elements, List<String> console) {}

  public static JsonNode figures(Path folder) throws IOException {
    Matcher data = FIGURES.matcher(Files.readString(folder.resolve(RunFolder.REPORT)));
    assertThat(data.find()).isTrue();
    return new JsonMapper().readTree(data.group(1));
  }

  static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(value -> value.asDouble(Double.NaN)).toArray();
  }

  /** The elements of a report that shows {@code receiver}. Its console must stay empty. */
  public static String show(Path folder, String receiver) throws IOException, InterruptedException {
    return shown(
        folder.resolve(RunFolder.REPORT), "#receiver=" + URLEncoder.encode(receiver, UTF_8));
  }

  /** The elements of any page, which must draw without a fault. */
  public static String shown(Path page, String fragment) throws IOException, InterruptedException {
    Shown shown = open(page, fragment);
    assertThat(shown.console()).isEmpty();
    assertThat(shown.elements()).doesNotContain("NaN", "undefined", "Infinity", "[object");
    return shown.elements();
  }

  static Shown open(Path page, String fragment) throws IOException, InterruptedException {
    Clients.assumeInstalled();
    Path home = Files.createTempDirectory(page.getParent(), "browser");
    String elements =
        Clients.run(
            home,
            Browser.command(home),
            "--enable-logging=stderr",
            "--dump-dom",
            page.toUri() + fragment);
    List<String> console =
        Files.readAllLines(home.resolve("stderr")).stream()
            .filter(line -> line.contains(":CONSOLE"))
            .toList();
    return new Shown(elements.replaceAll("(?s)<script.*?</script>", ""), console);
  }
}
