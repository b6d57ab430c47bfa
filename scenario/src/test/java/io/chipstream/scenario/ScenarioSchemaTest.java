package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Judges the schema with an independent validator. */
class ScenarioSchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final JsonSchemaFactory FACTORY =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7);
  private static final JsonSchema SCHEMA = FACTORY.getSchema(ScenarioSchema.json());

  private static JsonNode tree(String yaml) {
    return JSON.valueToTree(new Yaml().load(yaml));
  }

  @Test
  void isAValidSchema() {
    JsonSchema meta = FACTORY.getSchema(SchemaLocation.of("classpath:draft-07/schema"));
    assertThat(meta.validate(SCHEMA.getSchemaNode())).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("io.chipstream.scenario.Scenarios#files")
  void acceptsEveryExampleAndVector(Path file) throws IOException {
    assertThat(SCHEMA.validate(tree(Files.readString(file)))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sead: 1",
        "clock: sun",
        "frames: 0",
        "cells: [{id: a}]",
        "cells: [{id: a.b, cell_parameter: 1}]",
        "cells: [{id: a, cell_parameter: 128}]",
        "cells: [{id: a, cell_parameter: 1, position_m: [1]}]",
        "receivers: [{id: a, samples_per_chip: 3}]",
        "receivers: [{id: a, cell_search: 5}]",
        "receivers: [{id: a, cell_search: {window: 5}}]",
        "layout: {sites: 1, cell: {id: a}}"
      })
  void refusesWhatTheReaderRefuses(String wrong) {
    String text = "air_interface: tdd-1.28\n" + wrong;

    assertThat(Scenarios.faults(text)).hasSize(1);
    assertThat(SCHEMA.validate(tree(text))).hasSize(1);
  }

  @Test
  void everyKeyIsInTheManual() throws IOException {
    StringBuilder manual = new StringBuilder();
    for (String page :
        List.of(
            "scenario",
            "geometry",
            "own-signals",
            "traces",
            "arrays",
            "events",
            "studies",
            "high-speed")) {
      manual.append(Files.readString(Scenarios.ROOT.resolve("docs/" + page + ".md")));
    }
    Set<String> keys = new TreeSet<>();
    collectKeys(SCHEMA.getSchemaNode(), keys);

    assertThat(keys).contains("air_interface", "rice_k_db", "length_frames");
    assertThat(
            keys.stream()
                .filter(
                    key -> manual.indexOf(key + "`") < 0 && manual.indexOf("{" + key + ":") < 0))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "docs/scenario.md",
        "docs/geometry.md",
        "docs/arrays.md",
        "docs/events.md",
        "docs/studies.md"
      })
  void everyScenarioInTheManualIsValid(String page) throws IOException {
    List<String> scenarios =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(Files.readString(Scenarios.ROOT.resolve(page)))
            .results()
            .map(block -> block.group(1))
            .toList();

    assertThat(scenarios).isNotEmpty();
    for (String text : scenarios) {
      assertThat(ScenarioReader.parse(text).transmitters()).isNotEmpty();
      assertThat(SCHEMA.validate(tree(text))).isEmpty();
    }
  }

  private static void collectKeys(JsonNode node, Set<String> keys) {
    node.path("properties").fieldNames().forEachRemaining(keys::add);
    node.forEach(child -> collectKeys(child, keys));
  }
}
