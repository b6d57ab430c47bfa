package io.chipstream.scenario.document;

import io.chipstream.input.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A piece of a YAML document. Aliases share nodes, so none is changed once it is made. */
public sealed interface Node {
  Origin origin();

  /** What it is, for a message. */
  String describe();

  /** A copy, all of which comes from one place. */
  default Node at(Origin place) {
    if (this instanceof Sequence list) {
      return new Sequence(place, list.items().stream().map(item -> item.at(place)).toList());
    }
    if (this instanceof Mapping mapping) {
      Map<String, Entry> entries = new LinkedHashMap<>();
      mapping
          .entries()
          .forEach((key, e) -> entries.put(key, new Entry(place, e.value().at(place))));
      return new Mapping(place, entries);
    }
    return new Scalar(place, ((Scalar) this).text(), ((Scalar) this).quoted());
  }

  /** Whether it is empty or null, which reads as left out. */
  default boolean isBlank() {
    return false;
  }

  /** Text whose type is for its key to decide: {@code no} and {@code 007} are good ids. */
  record Scalar(Origin origin, String text, boolean quoted) implements Node {
    @Override
    public String describe() {
      return Spelling.quote(text);
    }

    @Override
    public boolean isBlank() {
      return !quoted && (text.isEmpty() || text.equals("~") || text.equalsIgnoreCase("null"));
    }
  }

  /** A list. */
  record Sequence(Origin origin, List<Node> items) implements Node {
    @Override
    public String describe() {
      return "a list";
    }

    /** An item's id if it has one, else its index. */
    public String nameOf(int index) {
      return items.get(index) instanceof Mapping item
              && item.value("id").orElse(null) instanceof Scalar id
              && !id.isBlank()
          ? id.text()
          : Integer.toString(index);
    }
  }

  /** Keys, in lower case and in the order written, with their values. */
  record Mapping(Origin origin, Map<String, Entry> entries) implements Node {
    @Override
    public String describe() {
      return "a set of keys";
    }

    public Optional<Node> value(String key) {
      return Optional.ofNullable(entries.get(key)).map(Entry::value);
    }

    /** A copy in which {@code key} has another value. */
    public Mapping with(String key, Node value) {
      Map<String, Entry> copy = new LinkedHashMap<>(entries);
      copy.put(key, new Entry(value.origin(), value));
      return new Mapping(origin, copy);
    }
  }

  /** A value, and where its key stands. */
  record Entry(Origin origin, Node value) {}
}
