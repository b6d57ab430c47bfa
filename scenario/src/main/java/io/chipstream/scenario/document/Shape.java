package io.chipstream.scenario.document;

import io.chipstream.input.Numbers;
import io.chipstream.input.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The keys that may stand together in a mapping. */
public final class Shape {
  private final Map<String, Key<?>> keys = new LinkedHashMap<>();

  private Shape(Stream<Key<?>> keys) {
    keys.forEachOrdered(key -> this.keys.put(key.name(), key));
  }

  public static Shape of(Key<?>... keys) {
    return new Shape(Stream.of(keys));
  }

  /** These keys, followed by those of {@code other}. */
  public Shape and(Shape other) {
    return new Shape(Stream.concat(keys.values().stream(), other.keys.values().stream()));
  }

  /** Reads a whole document. */
  public Section read(Node document, Findings findings) {
    return read(document, Place.root(document.origin()), findings);
  }

  private Section read(Node node, Place place, Findings findings) {
    if (!(node instanceof Node.Mapping mapping)) {
      findings.fault(place, "is " + node.describe() + "; allowed: " + allowed());
      return Section.unreadable(place, keys.values(), findings);
    }
    Section section = new Section(place, findings);
    mapping.entries().forEach((name, entry) -> readEntry(section, name, entry, findings));
    for (Key<?> key : keys.values()) {
      if (key.isRequired() && !section.has(key)) {
        section.missing(key);
      }
    }
    return section;
  }

  private void readEntry(Section section, String name, Node.Entry entry, Findings findings) {
    Key<?> key = keys.get(name);
    if (key == null) {
      Place place = new Place(entry.origin(), section.place().parent(), section.place().step());
      findings.fault(place, unknown(name, entry.value()));
      // A misspelt key is one fault, and not also a missing key.
      Spelling.nearest(name, keys.keySet()).map(keys::get).ifPresent(section::misspelt);
    } else if (!entry.value().isBlank()) {
      section.read(key, entry);
    }
  }

  private String unknown(String name, Node value) {
    String unknown = "unknown key " + Spelling.quote(name);
    if (value.isBlank() && Numbers.parse(name).isPresent()) {
      return unknown + ": a decimal comma splits a number in two; write 1.5, not 1,5";
    }
    if (value.isBlank() && name.contains(":")) {
      return unknown + ": put a space after the colon";
    }
    return unknown + Spelling.choices(name, keys.keySet());
  }

  public Type<Section> type() {
    return new Type<>(allowed(), schema(), this::read);
  }

  /** As {@link #type}, or {@code false} for none of it, or {@code true} for its defaults. */
  public Type<Optional<Section>> switchable() {
    Map<String, Object> schema = new HashMap<>(schema());
    schema.put("type", List.of("object", "boolean"));
    return new Type<>(
        "false, or " + allowed(),
        schema,
        (node, place, findings) -> {
          if (node instanceof Node.Scalar) {
            return Types.flag().reading().read(node, place, findings)
                ? Optional.of(new Section(place, findings))
                : Optional.empty();
          }
          return Optional.of(read(node, place, findings));
        });
  }

  /** As {@link #type}, or the value of one key alone. */
  public Type<Section> orOnly(Key<?> key) {
    Map<String, Object> schema = new HashMap<>(schema());
    schema.put("type", List.of("object", key.type().schema().getOrDefault("type", "string")));
    return new Type<>(
        key.type().allowed() + ", or " + allowed(),
        schema,
        (node, place, findings) -> {
          if (node instanceof Node.Scalar) {
            Section section = new Section(place, findings);
            section.readAt(key, node, place);
            return section;
          }
          return read(node, place, findings);
        });
  }

  private String allowed() {
    return "a set of the keys " + Spelling.list(keys.keySet());
  }

  public Map<String, Object> schema() {
    Map<String, Object> properties = new HashMap<>();
    keys.forEach((name, key) -> properties.put(name, key.schema()));
    List<String> required = keys.values().stream().filter(Key::isRequired).map(Key::name).toList();
    return Map.of(
        "type",
        "object",
        "properties",
        properties,
        "required",
        required,
        "additionalProperties",
        false);
  }
}
