package io.chipstream.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** Turns one type of record into Kafka values and back. One thread uses it. */
public final class Wire<T extends SpecificRecord> {
  static final int HEADER_BYTES = 10;

  private final Schema schema;
  private final byte[] header;
  private final SpecificDatumWriter<T> writer;
  private final SpecificDatumReader<T> reader;
  private final LendingBuffer buffer = new LendingBuffer();
  private final BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(buffer, null);

  private Wire(Class<T> type) {
    SpecificData model = SpecificData.getForClass(type);
    schema = model.getSchema(type);
    header = header(schema);
    writer = new SpecificDatumWriter<>(schema, model);
    reader = new SpecificDatumReader<>(schema, schema, model);
  }

  public static <T extends SpecificRecord> Wire<T> of(Class<T> type) {
    return new Wire<>(type);
  }

  public byte[] encode(T record, Encoding encoding) {
    write(record, encoding);
    return buffer.toByteArray();
  }

  /** As {@link #encode}, but the next call may overwrite the array, which spares making one. */
  public byte[] encodeLent(T record, Encoding encoding) {
    write(record, encoding);
    return buffer.lend();
  }

  private void write(T record, Encoding encoding) {
    buffer.reset();
    if (encoding == Encoding.SINGLE_OBJECT) {
      buffer.writeBytes(header);
    }
    try {
      writer.write(record, encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a value in either encoding. */
  public T decode(byte[] value) throws UndecodableException {
    int start = bodyStart(value, header, schema);
    try {
      // Skipping allocates nothing, so a wild length fails here before a reader can believe it.
      BinaryDecoder decoder = decoder(value, start);
      SpecificDatumReader.skip(schema, decoder);
      if (!decoder.isEnd()) {
        throw new UndecodableException("bytes follow the end of its " + schema.getName());
      }
      return reader.read(null, decoder(value, start));
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException e) {
      throw new UndecodableException("it is not an Avro " + schema.getName());
    }
  }

  private static BinaryDecoder decoder(byte[] value, int start) {
    return DecoderFactory.get().binaryDecoder(value, start, value.length - start, null);
  }

  /** What single-object encoding puts before a record of {@code schema}. */
  static byte[] header(Schema schema) {
    return ByteBuffer.allocate(HEADER_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) 0xC3)
        .put((byte) 0x01)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  /**
   * Where the plain binary starts. Every record opens with a string, whose length the marker would
   * make negative, so the two encodings cannot be mistaken for each other.
   */
  static int bodyStart(byte[] value, byte[] header, Schema schema) throws UndecodableException {
    if (value.length < HEADER_BYTES || value[0] != header[0] || value[1] != header[1]) {
      return 0;
    }
    if (!Arrays.equals(value, 0, HEADER_BYTES, header, 0, HEADER_BYTES)) {
      throw new UndecodableException(
          "its fingerprint %s is not that of %s, %s"
              .formatted(fingerprint(value), schema.getName(), fingerprint(header)));
    }
    return HEADER_BYTES;
  }

  private static String fingerprint(byte[] value) {
    return HexFormat.of().formatHex(value, 2, HEADER_BYTES);
  }
}
