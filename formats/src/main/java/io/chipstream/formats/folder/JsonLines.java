package io.chipstream.formats.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.PackedBits;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.schemas.avro.DecodedBlock;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Records as JSON with plain values: none of the type wrappers and escaped bytes of Avro's own. */
public final class JsonLines {
  private static final JsonMapper JSON = new JsonMapper();
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JsonLines() {}

  /** A record as one line, without its line end. */
  public static String line(IndexedRecord record) {
    return object(record).toString();
  }

  /** Reads a file that a recorder wrote, line by line. */
  public static void forEach(Path file, Consumer<JsonNode> records) throws IOException {
    try (BufferedReader in = Files.newBufferedReader(file)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        records.accept(parse(line));
      }
    }
  }

  /** The same as a stream, which must be closed. */
  public static Stream<JsonNode> stream(Path file) {
    try {
      MappingIterator<JsonNode> lines = JSON.readerFor(JsonNode.class).readValues(file.toFile());
      return StreamSupport.stream(
              Spliterators.spliteratorUnknownSize(lines, Spliterator.ORDERED), false)
          .onClose(() -> close(lines));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void close(Closeable lines) {
    try {
      lines.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode parse(String line) throws IOException {
    return JSON.readTree(line);
  }

  /** A record as the object that its line holds. */
  public static ObjectNode object(IndexedRecord record) {
    ObjectNode object = NODES.objectNode();
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (record instanceof DecodedBlock block && value instanceof ByteBuffer packed) {
        object.put(field.name(), bitString(bytes(packed), block.getBitCount()));
      } else if (value instanceof ByteBuffer buffer) {
        putBytes(object, field.name(), bytes(buffer));
      } else {
        object.set(field.name(), node(value));
      }
    }
    return object;
  }

  /** The block of a line of {@code decoded.jsonl}. */
  public static Decoded decoded(JsonNode line) {
    String bits = line.path("bits").asText();
    byte[] packed = new byte[PackedBits.bytesFor(bits.length())];
    for (int i = bits.indexOf('1'); i >= 0; i = bits.indexOf('1', i + 1)) {
      PackedBits.set(packed, i);
    }
    JsonNode crc = line.path("crc_ok");
    return new Decoded(
        line.path("transmitter").asText(),
        line.path("channel").asText(),
        line.path("frame").asLong(),
        line.path("index").asInt(),
        bits.length(),
        packed,
        crc.isBoolean() ? crc.booleanValue() : null,
        1);
  }

  private static JsonNode node(@Nullable Object value) {
    if (value instanceof IndexedRecord record) {
      return object(record);
    } else if (value instanceof List<?> items) {
      ArrayNode array = NODES.arrayNode();
      items.forEach(item -> array.add(node(item)));
      return array;
    } else if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      return NODES.nullNode();
    }
    return JSON.valueToTree(value);
  }

  /** Text stays readable. Anything else is null, beside a field that has it in hex. */
  private static void putBytes(ObjectNode object, String name, byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.chars().anyMatch(c -> c == '\uFFFD' || (c < ' ' && !Character.isWhitespace(c)))) {
      object.putNull(name).put(name + "_hex", HexFormat.of().formatHex(bytes));
    } else {
      object.put(name, text);
    }
  }

  private static String bitString(byte[] packed, int count) {
    StringBuilder bits = new StringBuilder();
    for (int i = 0; i < Math.min(count, Byte.SIZE * packed.length); i++) {
      bits.append(PackedBits.get(packed, i));
    }
    return bits.toString();
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
