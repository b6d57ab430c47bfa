package io.chipstream.scenario;

import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.spec.Components;
import io.chipstream.scenario.spec.Components.Component;
import io.chipstream.scenario.spec.Location;
import io.chipstream.scenario.spec.ScenarioSpec;
import io.chipstream.scenario.spec.SearchSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns a document that has passed every rule into its typed value. */
final class SpecReader {
  /** That of {@link ScenarioSpec#eventFile}, which a document has as {@code events}. */
  static final String EVENT_FILE = "event_file";

  private final CodeTablesReader tables;

  private final Function<Section, Map<String, Object>> added;

  private SpecReader(CodeTablesReader tables, Function<Section, Map<String, Object>> added) {
    this.added = added;
    this.tables = tables;
  }

  /**
   * The value holds the codes of each table in place of its file's name, and what is {@code added}
   * to each section.
   */
  static ScenarioSpec read(
      Section root, CodeTablesReader tables, Function<Section, Map<String, Object>> added) {
    Map<String, Object> keys = root.written();
    List<Section> events = root.get(Events.KEY);
    if (Events.areInFile(events)) {
      keys.remove(Events.KEY.name());
      keys.put(EVENT_FILE, events.get(0));
    }
    return new SpecReader(tables, added).record(ScenarioSpec.class, keys);
  }

  /** The value of a part that has no fault. */
  static <R> R part(Class<R> type, Section section) {
    return new SpecReader(new CodeTablesReader(Optional.empty()), any -> Map.of())
        .record(type, section.written());
  }

  private <R> R record(Class<R> type, Map<String, Object> keys) {
    return Components.make(
        type,
        component ->
            component.isInline()
                ? kind(component.element(), keys)
                : Optional.ofNullable(keys.get(component.key())).map(v -> value(component, v)));
  }

  /** The kind of a sealed type whose keys are there. The rules allow at most one. */
  private Optional<Object> kind(Class<?> sealed, Map<String, Object> keys) {
    // A track's file has become waypoints by now, under the same key.
    return Stream.of(sealed.getPermittedSubclasses())
        .filter(kind -> kind != Location.InFile.class)
        .filter(kind -> Components.of(kind).stream().allMatch(c -> keys.containsKey(c.key())))
        .findFirst()
        .map(kind -> record(kind, keys));
  }

  private Object value(Component component, Object read) {
    if (read instanceof List<?> list) {
      return list.stream().map(item -> value(component, item)).toList();
    }
    if (read instanceof Section section) {
      Map<String, Object> keys = section.written();
      keys.putAll(added.apply(section));
      return component.element().isSealed()
          ? kind(component.element(), keys).orElseThrow()
          : record(component.element(), keys);
    }
    if (read instanceof Optional<?> search) {
      return search.isPresent()
          ? record(SearchSpec.On.class, ((Section) search.get()).written())
          : SearchSpec.off();
    }
    return read instanceof CodeTablesReader.Source ? tables.codes(component.key()) : read;
  }
}
