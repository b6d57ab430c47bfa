package io.chipstream.studies.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.mustachejava.DefaultMustacheFactory;
import io.chipstream.input.Fingerprint;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringReader;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Puts the figures, the style and the scripts into one file. */
public final class Page {
  private static final List<String> COMMON = List.of("text.js", "plot.js", "rates.js");

  private Page() {}

  /** The page's own {@code scripts} lie beside {@code owner}, and come after the common ones. */
  public static void write(
      String title, ObjectNode data, Class<?> owner, List<String> scripts, OutputStream out)
      throws IOException {
    StringBuilder script = new StringBuilder();
    for (String name : COMMON) {
      script.append(resource(Page.class, name));
    }
    for (String name : scripts) {
      script.append(resource(owner, name));
    }
    Map<String, String> parts =
        Map.of(
            "title", title,
            "style", resource(Page.class, "page.css"),
            "data", inert(data),
            "script", script.toString(),
            "scriptHash", sha256(script.toString()));
    Writer writer = new OutputStreamWriter(out, UTF_8);
    new DefaultMustacheFactory()
        .compile(new StringReader(resource(Page.class, "page.mustache")), "page")
        .execute(writer, parts)
        .flush();
  }

  /** With no "less than" sign, no text in the figures can end the element that holds them. */
  private static String inert(ObjectNode data) throws IOException {
    return new JsonMapper()
        .writer()
        .with(JsonWriteFeature.ESCAPE_NON_ASCII)
        .writeValueAsString(data)
        .replace("<", "\\u003c");
  }

  /** The page's policy lets only the script with this hash run, and lets nothing be fetched. */
  private static String sha256(String script) {
    return Base64.getEncoder().encodeToString(Fingerprint.start().digest(script.getBytes(UTF_8)));
  }

  /** A browser turns CRLF into LF before it hashes. */
  private static String resource(Class<?> owner, String name) throws IOException {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }
}
