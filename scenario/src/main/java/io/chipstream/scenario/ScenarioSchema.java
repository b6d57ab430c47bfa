package io.chipstream.scenario;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/** The scenario's JSON Schema, made from the keys that the reader itself uses. */
public final class ScenarioSchema {
  private ScenarioSchema() {}

  public static String json() {
    Map<String, Object> schema = new HashMap<>(ScenarioReader.SHAPE.schema());
    schema.put("$schema", "http://json-schema.org/draft-07/schema#");
    schema.put("title", "Chipstream scenario");
    try {
      return new ObjectMapper()
          .writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
          .with(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .writeValueAsString(schema);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
