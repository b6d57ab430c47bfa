package io.chipstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a block written as a JSON object, forgiving whatever leaves its meaning plain. */
final class BlockJson {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .build();
  private static final Pattern OPENING = Pattern.compile("\\A\uFEFF?\\s*\\{");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d{1,30}(\\.\\d{0,30})?([eE][-+]?\\d{1,3})?");
  private static final Pattern HEX_NUMBER = Pattern.compile("0[xX]\\p{XDigit}{1,15}");

  private final Map<String, JsonNode> fields = new HashMap<>();

  private BlockJson(JsonNode object) throws UndecodableException {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = field.getKey().strip().toLowerCase(Locale.ROOT);
      if (!field.getValue().isNull() && fields.put(key, field.getValue()) != null) {
        throw new UndecodableException("it gives " + Excerpt.quote(key) + " twice");
      }
    }
  }

  static boolean looksLikeJson(byte[] value) {
    return OPENING.matcher(new String(value, 0, Math.min(value.length, 256), UTF_8)).find();
  }

  static BlockValue parse(byte[] value) throws UndecodableException {
    try {
      return new BlockJson(JSON.readTree(value)).block();
    } catch (JacksonException e) {
      JsonLocation place = e.getLocation();
      String column = place == null ? "" : " at column " + place.getColumnNr();
      String cause =
          e.getOriginalMessage()
              .replaceFirst("(?s)( \\(start marker| \\(bound as|: enable |\n).*", "");
      throw new UndecodableException(
          "it is not valid JSON" + column + ": " + Excerpt.of(cause, 200));
    } catch (IOException | NumberFormatException e) {
      throw new UndecodableException("it is not valid JSON in UTF-8");
    }
  }

  private BlockValue block() throws UndecodableException {
    String channel = id("channel");
    long frame = whole("frame", required("frame"));
    if (channel.isEmpty()) {
      return BlockValue.heartbeat(frame);
    }
    JsonNode hex = fields.get("hex");
    if ((hex == null) != fields.containsKey("bits")) {
      throw new UndecodableException("it must give one of \"bits\" and \"hex\"");
    }
    BitText text = hex == null ? BitText.ofBinary(text("bits")) : BitText.ofHex(text("hex"));
    int index = fields.containsKey("index") ? saturated("index") : 0;
    return new BlockValue(
        id("transmitter"), channel, frame, index, text.count(), text.packed(), hex != null);
  }

  private JsonNode required(String key) throws UndecodableException {
    JsonNode node = fields.get(key);
    if (node == null) {
      throw new UndecodableException("it has no \"" + key + "\"");
    }
    return node;
  }

  private String id(String key) throws UndecodableException {
    JsonNode node = required(key);
    return node.isIntegralNumber() ? node.asText() : text(key).strip();
  }

  private String text(String key) throws UndecodableException {
    JsonNode node = required(key);
    if (!node.isTextual()) {
      throw new UndecodableException("\"" + key + "\" must be a string in quotes");
    }
    return node.textValue();
  }

  /** An index too large for an int is still a bad index, not an undecodable one. */
  private int saturated(String key) throws UndecodableException {
    long value = whole(key, required(key));
    return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value));
  }

  private static long whole(String key, JsonNode node) throws UndecodableException {
    if (node.isIntegralNumber() && node.canConvertToLong()) {
      return node.longValue();
    }
    String text = node.isValueNode() ? node.asText().strip() : node.toString();
    if (HEX_NUMBER.matcher(text).matches()) {
      return Long.parseLong(text.substring(2), 16);
    }
    String fault = "\"" + key + "\" must be a whole number, not " + Excerpt.quote(text);
    if (!DECIMAL.matcher(text).matches()) {
      boolean comma = node.isTextual() && text.contains(",");
      throw new UndecodableException(
          fault + (comma ? ": a comma could be a decimal comma or a thousands separator" : ""));
    }
    try {
      return new BigDecimal(text).longValueExact();
    } catch (ArithmeticException e) {
      throw new UndecodableException(fault);
    }
  }
}
