package io.chipstream.scenario.spec;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Takes this package's records apart and puts them together, so that a new key needs no code to
 * copy, read or write it.
 */
public final class Components {
  private static final ClassValue<Components> OF_RECORD =
      new ClassValue<>() {
        @Override
        protected Components computeValue(Class<?> record) {
          return new Components(record);
        }
      };

  private final List<Component> all;
  private final Constructor<?> constructor;

  /**
   * One component of a record.
   *
   * @param key its name in a file
   * @param element its type, without the list or optional around it
   */
  public record Component(String key, Class<?> element, Method accessor) {
    private static Component of(RecordComponent component) {
      Named named = component.getAnnotation(Named.class);
      String words = component.getName().replaceAll("([A-Z]|\\d+)", "_$1");
      return new Component(
          named == null ? words.toLowerCase(Locale.ROOT) : named.value(),
          component.getGenericType() instanceof ParameterizedType wrapper
              ? (Class<?>) wrapper.getActualTypeArguments()[0]
              : component.getType(),
          component.getAccessor());
    }

    public boolean isList() {
      return accessor.getReturnType() == List.class;
    }

    public boolean isRequired() {
      return !isList() && accessor.getReturnType() != Optional.class;
    }

    /** Whether it has no key of its own, and its value's keys stand in its place. */
    public boolean isInline() {
      return element.isAnnotationPresent(Inline.class);
    }

    /** Its value in {@code record}, unless it is left out. */
    public Optional<?> in(Record record) {
      try {
        Object value = accessor.invoke(record);
        return value instanceof Optional<?> optional ? optional : Optional.ofNullable(value);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
    }

    private Object argument(Optional<?> value) {
      if (isRequired()) {
        return value.orElseThrow();
      }
      return isList() ? value.<Object>map(list -> list).orElse(List.of()) : value;
    }
  }

  private Components(Class<?> record) {
    RecordComponent[] components = record.getRecordComponents();
    all = Stream.of(components).map(Component::of).toList();
    try {
      constructor =
          record.getConstructor(
              Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
  }

  public static boolean isSpec(Record record) {
    return record.getClass().getPackageName().equals(Components.class.getPackageName());
  }

  /** A record's components, in order. */
  public static List<Component> of(Class<?> record) {
    return OF_RECORD.get(record).all;
  }

  /** Makes a record, asking {@code values} for each component in order. */
  public static <R> R make(Class<R> record, Function<Component, Optional<?>> values) {
    Object[] arguments = of(record).stream().map(c -> c.argument(values.apply(c))).toArray();
    try {
      return record.cast(OF_RECORD.get(record).constructor.newInstance(arguments));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A record that has its required components, and no other. */
  static <R> R withOnly(Class<R> record, Object... required) {
    Iterator<Object> values = List.of(required).iterator();
    return make(record, c -> c.isRequired() ? Optional.of(values.next()) : Optional.empty());
  }

  /** A copy that has each value that {@code template} gives for one of its keys. */
  @SuppressWarnings("unchecked") // A record's class is final.
  public static <R extends Record> R overlay(R record, Record template) {
    List<Component> given = of(template.getClass());
    return make(
        (Class<R>) record.getClass(),
        own ->
            given.stream()
                .filter(other -> other.key().equals(own.key()))
                .findFirst()
                .<Optional<?>>map(other -> other.in(template))
                .filter(value -> value.isPresent() && !value.get().equals(List.of()))
                .orElseGet(() -> own.in(record)));
  }

  /** A copy that leaves some keys out. */
  @SuppressWarnings("unchecked") // A record's class is final.
  public static <R extends Record> R without(R record, Set<String> keys) {
    return make(
        (Class<R>) record.getClass(),
        c -> keys.contains(c.key()) ? Optional.empty() : c.in(record));
  }

  /** A copy in which the component of that name has another value. */
  @SuppressWarnings("unchecked") // A record's class is final.
  static <R extends Record> R with(R record, String name, Object value) {
    requireNonNull(value, name);
    return make(
        (Class<R>) record.getClass(),
        c -> c.accessor().getName().equals(name) ? Optional.of(value) : c.in(record));
  }
}
