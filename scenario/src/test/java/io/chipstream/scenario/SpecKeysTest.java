package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chipstream.phy.api.Offered;
import io.chipstream.phy.propagation.Profile;
import io.chipstream.scenario.spec.Components;
import io.chipstream.scenario.spec.Components.Component;
import io.chipstream.scenario.spec.ScenarioSpec;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The records and the keys of a file stay in step. */
class SpecKeysTest {
  private static final Map<Class<?>, Object> SAMPLES =
      Map.of(
          int.class,
          1,
          Integer.class,
          1,
          long.class,
          1L,
          Long.class,
          1L,
          double.class,
          1.0,
          Double.class,
          1.0,
          boolean.class,
          true,
          Boolean.class,
          true,
          String.class,
          "a");

  private final Map<String, Component> components = new TreeMap<>();
  private final Set<Class<?>> records = new HashSet<>();

  SpecKeysTest() {
    collect(ScenarioSpec.class, "");
  }

  private void collect(Class<?> type, String path) {
    if (!type.getPackageName().equals(ScenarioSpec.class.getPackageName()) || type.isEnum()) {
      return;
    }
    if (type.isSealed()) {
      List.of(type.getPermittedSubclasses()).forEach(kind -> collect(kind, path));
      return;
    }
    records.add(type);
    for (Component component : Components.of(type)) {
      String key = component.key().equals(SpecReader.EVENT_FILE) ? "events" : component.key();
      String own = component.isInline() ? path : path + "." + key;
      if (!component.isInline()) {
        components.put(own, component);
      }
      collect(component.element(), own);
    }
  }

  private static Map<String, JsonNode> keys(JsonNode schema, String path) {
    Map<String, JsonNode> keys = new TreeMap<>();
    if (schema.has("items")) {
      keys.putAll(keys(schema.get("items"), path));
    }
    for (Map.Entry<String, JsonNode> key : schema.path("properties").properties()) {
      keys.put(path + "." + key.getKey(), key.getValue());
      keys.putAll(keys(key.getValue(), path + "." + key.getKey()));
    }
    return keys;
  }

  @Test
  void everyKeyOfTheSchemaIsAComponentOfItsType() throws IOException {
    Map<String, JsonNode> keys = keys(new ObjectMapper().readTree(ScenarioSchema.json()), "");

    assertThat(components.keySet()).contains(".cells.sync.case").isEqualTo(keys.keySet());
    keys.forEach(
        (path, schema) -> {
          Object sample = SAMPLES.get(components.get(path).element());
          assertThat(sample instanceof Double)
              .as(path)
              .isEqualTo(
                  (path.endsWith("carriers_mhz") ? schema.path("items") : schema)
                      .path("type")
                      .asText()
                      .equals("number"));
        });
  }

  @Test
  void everyRecordIsOffered() {
    assertThat(records).allMatch(type -> type.isAnnotationPresent(Offered.class));
  }

  @Test
  void eachWithMethodSetsTheComponentOfItsNameAlone() throws ReflectiveOperationException {
    int checked = 0;
    for (Class<?> type : records) {
      for (Method method : type.getMethods()) {
        if (method.getName().startsWith("with")) {
          checkWith(type, method);
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(100);
  }

  private static void checkWith(Class<?> type, Method method) throws ReflectiveOperationException {
    Record before = (Record) sample(type);
    Class<?> parameter = method.getParameterTypes()[0];
    Object value = parameter == String.class ? "b" : sample(parameter);
    Record after = (Record) method.invoke(before, value);

    for (Component component : Components.of(type)) {
      Object expected = component.in(before).orElse(null);
      if (method.getName().equalsIgnoreCase("with" + component.accessor().getName())) {
        expected = parameter.isArray() ? List.of(Array.get(value, 0)) : value;
      }
      assertThat((Object) component.in(after).orElse(null)).as("%s", method).isEqualTo(expected);
    }
  }

  private static Object sample(Class<?> type) {
    if (type.isArray()) {
      Object array = Array.newInstance(type.componentType(), 1);
      Array.set(array, 0, sample(type.componentType()));
      return array;
    }
    if (type.isEnum()) {
      return type.getEnumConstants()[0];
    }
    if (type.isSealed()) {
      return sample(List.of(type.getPermittedSubclasses()).get(0));
    }
    if (type == Profile.class) {
      return Profile.STATIC;
    }
    return type.isRecord()
        ? Components.make(
            type, c -> c.isRequired() ? Optional.of(sample(c.element())) : Optional.empty())
        : SAMPLES.get(type);
  }
}
