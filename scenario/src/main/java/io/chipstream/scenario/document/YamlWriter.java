package io.chipstream.scenario.document;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.emitter.Emitter;
import org.yaml.snakeyaml.events.DocumentEndEvent;
import org.yaml.snakeyaml.events.DocumentStartEvent;
import org.yaml.snakeyaml.events.ImplicitTuple;
import org.yaml.snakeyaml.events.MappingEndEvent;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceEndEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;
import org.yaml.snakeyaml.events.StreamEndEvent;
import org.yaml.snakeyaml.events.StreamStartEvent;

/** Writes a document without its comments, aliases or layout: one cell or link to a line. */
public final class YamlWriter {
  private static final int BLOCK_LEVELS = 2;

  private final Emitter emitter;

  private YamlWriter(StringWriter out) {
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    emitter = new Emitter(out, options);
  }

  public static String write(Node.Mapping document) {
    StringWriter out = new StringWriter();
    try {
      new YamlWriter(out).document(document);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  private void document(Node.Mapping root) throws IOException {
    emitter.emit(new StreamStartEvent(null, null));
    emitter.emit(new DocumentStartEvent(null, null, false, null, null));
    node(root, 0);
    emitter.emit(new DocumentEndEvent(null, null, false));
    emitter.emit(new StreamEndEvent(null, null));
  }

  private void node(Node node, int depth) throws IOException {
    FlowStyle style = depth < BLOCK_LEVELS ? FlowStyle.BLOCK : FlowStyle.FLOW;
    if (node instanceof Node.Scalar scalar) {
      // Quotes matter only where the text would read as null without them.
      scalar(scalar.text(), new Node.Scalar(node.origin(), scalar.text(), false).isBlank());
    } else if (node instanceof Node.Sequence list) {
      emitter.emit(new SequenceStartEvent(null, null, true, null, null, style));
      for (Node item : list.items()) {
        node(item, depth + 1);
      }
      emitter.emit(new SequenceEndEvent(null, null));
    } else if (node instanceof Node.Mapping mapping) {
      emitter.emit(new MappingStartEvent(null, null, true, null, null, style));
      for (Map.Entry<String, Node.Entry> entry : mapping.entries().entrySet()) {
        if (!entry.getValue().value().isBlank()) {
          scalar(entry.getKey(), false);
          node(entry.getValue().value(), depth + 1);
        }
      }
      emitter.emit(new MappingEndEvent(null, null));
    }
  }

  private void scalar(String text, boolean quoted) throws IOException {
    ScalarStyle style = quoted ? ScalarStyle.DOUBLE_QUOTED : ScalarStyle.PLAIN;
    emitter.emit(
        new ScalarEvent(null, null, new ImplicitTuple(true, true), text, null, null, style));
  }
}
