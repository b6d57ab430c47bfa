package io.chipstream.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.schemas.avro.TransportBlock;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads a {@code TransportBlock} field by field. The record never changes, every block passes
 * through here on one thread, and no length may be believed before it is checked.
 */
final class BlockAvro {
  private static final Schema SCHEMA = TransportBlock.getClassSchema();
  private static final byte[] HEADER = Wire.header(SCHEMA);

  private BlockAvro() {}

  static BlockValue parse(byte[] value) throws UndecodableException {
    int start = Wire.bodyStart(value, HEADER, SCHEMA);
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, start, value.length - start, null);
    try {
      BlockValue block =
          new BlockValue(
              string(in), string(in), in.readLong(), in.readInt(), in.readInt(), bytes(in), false);
      if (in.isEnd()) {
        return block;
      }
    } catch (IOException e) {
      throw notABlock();
    }
    throw notABlock();
  }

  private static UndecodableException notABlock() {
    return new UndecodableException("it is neither an Avro TransportBlock nor a JSON object");
  }

  private static String string(BinaryDecoder in) throws IOException, UndecodableException {
    byte[] bytes = bytes(in);
    String text = new String(bytes, UTF_8);
    // Bytes that are not UTF-8 were replaced. This is quicker than making a strict decoder.
    if (!Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw notABlock();
    }
    return text;
  }

  private static byte[] bytes(BinaryDecoder in) throws IOException, UndecodableException {
    long length = in.readLong();
    if (length < 0 || length > in.inputStream().available()) {
      throw notABlock();
    }
    byte[] bytes = new byte[(int) length];
    in.readFixed(bytes);
    return bytes;
  }
}
