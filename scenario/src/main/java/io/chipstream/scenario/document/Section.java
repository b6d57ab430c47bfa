package io.chipstream.scenario.document;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mapping whose values have been read by their keys. A faulty value has been reported, and reads
 * as its default, so that the rules on the other values can still be checked.
 */
public final class Section {
  private final Place place;
  private final Findings findings;
  private boolean unreadable;
  private final Map<Key<?>, Given> given = new HashMap<>();

  /** The value is null if it is faulty. */
  private record Given(Place place, @Nullable Object value) {}

  Section(Place place, Findings findings) {
    this.place = place;
    this.findings = findings;
  }

  static Section unreadable(Place place, Collection<Key<?>> keys, Findings findings) {
    Section section = new Section(place, findings);
    keys.stream().filter(Key::isRequired).forEach(section::misspelt);
    section.unreadable = true;
    return section;
  }

  void read(Key<?> key, Node.Entry entry) {
    readAt(key, entry.value(), place.child(key.name(), entry.origin()));
  }

  void readAt(Key<?> key, Node node, Place at) {
    Optional<?> value = Unusable.attempt(() -> key.type().reading().read(node, at, findings));
    given.put(key, new Given(at, value.orElse(null)));
  }

  /** Reads another value for a key that was written, as if it stood on the same line. */
  public void rewrite(Key<?> key, Node value) {
    rename(key, key, value);
  }

  /** The same under another key. */
  public void rename(Key<?> written, Key<?> key, Node value) {
    Origin origin = place(written).origin();
    given.remove(written);
    read(key, new Node.Entry(origin, value.at(origin)));
  }

  /** Reads keys that were made from this mapping's, as if they stood in its place. */
  public Section made(Shape shape, Node keys) {
    return shape.type().reading().read(keys.at(place.origin()), place, findings);
  }

  /** Whether any part of its document has a fault so far. */
  public boolean isInFaultyDocument() {
    return findings.hasFaults();
  }

  void misspelt(Key<?> key) {
    given.putIfAbsent(key, new Given(place, null));
  }

  void missing(Key<?> key) {
    fault("needs the key " + key + ": " + key.type().allowed());
    misspelt(key);
  }

  public Place place() {
    return place;
  }

  /** Where a key stands, or where the mapping does if it is left out. */
  public Place place(Key<?> key) {
    Given entry = given.get(key);
    return entry == null ? place : entry.place();
  }

  /** Whether the key was written, rightly or not. */
  public boolean has(Key<?> key) {
    return given.containsKey(key);
  }

  /** The sound values that were written, by the names of their keys. */
  public Map<String, Object> written() {
    Map<String, Object> values = new HashMap<>();
    given.forEach(
        (key, entry) -> {
          if (entry.value() != null) {
            values.put(key.name(), entry.value());
          }
        });
    return values;
  }

  public boolean isFaulty(Key<?> key) {
    Given entry = given.get(key);
    return unreadable || (entry != null && entry.value() == null);
  }

  /** The key's value, else its default, else nothing. */
  @SuppressWarnings("unchecked") // Only the key's own type ever makes its value.
  public <T> Optional<T> find(Key<T> key) {
    Given entry = given.get(key);
    return entry == null || entry.value() == null ? key.fallback() : Optional.of((T) entry.value());
  }

  /** The key's value or default. With neither, the part being built is {@link Unusable}. */
  public <T> T get(Key<T> key) {
    if (!has(key) && !unreadable && key.fallback().isEmpty()) {
      missing(key);
    }
    return find(key).orElseThrow(Unusable::new);
  }

  /** Gives up the part being built unless each of these has a value, and reports each missing. */
  public void require(Key<?>... keys) {
    if (Stream.of(keys).filter(key -> Unusable.attempt(() -> get(key)).isEmpty()).count() > 0) {
      throw new Unusable();
    }
  }

  /** Gives up the part being built if a default in place of one of these would mislead. */
  public void requireSound(Key<?>... keys) {
    if (Stream.of(keys).anyMatch(this::isFaulty)) {
      throw new Unusable();
    }
  }

  /** Reports each of {@code keys} that was written, since {@code reason} rules it out. */
  public void forbid(String reason, Key<?>... keys) {
    for (Key<?> key : keys) {
      if (has(key) && !isFaulty(key)) {
        fault(key, "does not apply: " + reason);
      }
    }
  }

  /** The same, if a flag is false. */
  public void forbidUnless(Key<Boolean> flag, String reason, Key<?>... keys) {
    if (!get(flag)) {
      forbid(reason, keys);
    }
  }

  public void fault(String cause) {
    findings.fault(place, cause);
  }

  public void fault(Key<?> key, String cause) {
    findings.fault(place(key), cause);
  }

  /** Notes a fault that leaves the part unusable. The caller throws the result. */
  public Unusable unusable(Key<?> key, String cause) {
    return findings.unusable(place(key), cause);
  }

  public void warn(Key<?> key, String cause) {
    findings.warn(place(key), cause);
  }

  /** As {@link Findings#warn(String, Place, String)}. */
  public void warn(String topic, Key<?> key, String cause) {
    findings.warn(topic, place(key), cause);
  }

  /** Notes a warning that is shown beside the others on its topic. */
  public void warnEach(String topic, Key<?> key, String cause) {
    warnEach(topic, key, cause, Warnings.Lengths.ANY);
  }

  /** The same, for runs of some lengths only. */
  public void warnEach(String topic, Key<?> key, String cause, Warnings.Lengths lengths) {
    findings.warnEach(topic, place(key), cause, lengths);
  }

  /** Whether the key was given a sound value other than its default. */
  public boolean changes(Key<?> key) {
    return has(key) && !isFaulty(key) && !find(key).equals(key.fallback());
  }

  /** Warns of each of {@code keys} that it {@link #changes}: it has no effect {@code when}. */
  public void warnIdle(String when, Key<?>... keys) {
    for (Key<?> key : keys) {
      if (changes(key)) {
        warnEach(when, key, "has no effect " + when);
      }
    }
  }
}
