package io.chipstream.schemas;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.MessageDecoder;
import org.apache.avro.message.MessageEncoder;
import org.apache.avro.message.RawMessageDecoder;
import org.apache.avro.message.RawMessageEncoder;
import org.apache.avro.message.SchemaStore;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Turns one type of record into Kafka values and back. One thread uses it. */
public final class Wire<T extends SpecificRecord> {
  private static final int MARKER_BYTES = 2;
  private static final int HEADER_BYTES = MARKER_BYTES + Long.BYTES;

  private final Schema schema;
  private final SchemaStore.Cache writers = new SchemaStore.Cache();
  private final MessageEncoder<T> singleObjectEncoder;
  private final MessageEncoder<T> binaryEncoder;
  private final MessageDecoder<T> singleObjectDecoder;
  private final MessageDecoder<T> binaryDecoder;
  private final LendingBuffer buffer = new LendingBuffer();
  private byte @Nullable [] registryHeader;

  private Wire(Class<T> type, Schema... earlier) {
    SpecificData model = new SpecificData(type.getClassLoader());
    // Every block passes through here on one thread.
    model.setFastReaderEnabled(true);
    schema = model.getSchema(type);
    writers.addSchema(schema);
    for (Schema writer : earlier) {
      writers.addSchema(writer);
    }
    singleObjectEncoder = new BinaryMessageEncoder<>(model, schema);
    binaryEncoder = new RawMessageEncoder<>(model, schema);
    singleObjectDecoder = new BinaryMessageDecoder<>(model, schema, writers);
    binaryDecoder = new RawMessageDecoder<>(model, schema);
  }

  /**
   * A single-object value of one of the {@code earlier} forms of the schema is resolved to today's.
   */
  public static <T extends SpecificRecord> Wire<T> of(Class<T> type, Schema... earlier) {
    return new Wire<>(type, earlier);
  }

  /** Gives it the id that a registry has for its schema, which {@link Encoding#CONFLUENT} needs. */
  public Wire<T> registeredAs(int schemaId) {
    registryHeader = RegistryFrame.header(schemaId);
    return this;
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
    try {
      if (encoding == Encoding.CONFLUENT) {
        buffer.write(requireNonNull(registryHeader, "the schema's id"));
      }
      (encoding == Encoding.SINGLE_OBJECT ? singleObjectEncoder : binaryEncoder)
          .encode(record, buffer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a value in any encoding. A framed block is for {@link RegistryFrame#block}. */
  // Given an array, and not a buffer, Avro takes a lock for each byte.
  public T decode(byte[] value) throws UndecodableException {
    try {
      if (schema.getField("run_id") != null && isFramed(value)) {
        int start = RegistryFrame.HEADER_BYTES;
        return binaryDecoder.decode(ByteBuffer.wrap(value, start, value.length - start));
      }
      if (encodingOf(value) == Encoding.BINARY) {
        requireWhole(schema, value, 0);
        return binaryDecoder.decode(ByteBuffer.wrap(value));
      }
      requireWhole(writerOf(value), value, HEADER_BYTES);
      return singleObjectDecoder.decode(ByteBuffer.wrap(value));
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException e) {
      throw new UndecodableException("it is not an Avro " + schema.getName());
    }
  }

  /** Empty for a value that is missing or is no such record, as another producer's may be. */
  public Optional<T> tryDecode(byte @Nullable [] value) {
    try {
      return value == null ? Optional.empty() : Optional.of(decode(value));
    } catch (UndecodableException another) {
      return Optional.empty();
    }
  }

  /** A stream's record may have an empty run id, which also opens plain binary with a zero. */
  private boolean isFramed(byte[] value) {
    if (!RegistryFrame.mayOpen(value)) {
      return false;
    }
    try {
      requireWhole(schema, value, RegistryFrame.HEADER_BYTES);
      return true;
    } catch (IOException
        | UndecodableException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException e) {
      return false;
    }
  }

  /**
   * Every record opens with a string, whose length the marker would make negative, so the two
   * encodings cannot be mistaken for each other.
   */
  static Encoding encodingOf(byte[] value) {
    return value.length >= HEADER_BYTES && value[0] == (byte) 0xC3 && value[1] == 1
        ? Encoding.SINGLE_OBJECT
        : Encoding.BINARY;
  }

  private Schema writerOf(byte[] value) throws UndecodableException {
    long fingerprint = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong(MARKER_BYTES);
    Schema writer = writers.findByFingerprint(fingerprint);
    if (writer == null) {
      throw new UndecodableException(
          "its fingerprint %s is not that of %s, %s"
              .formatted(
                  asWritten(fingerprint),
                  schema.getName(),
                  asWritten(SchemaNormalization.parsingFingerprint64(schema))));
    }
    return writer;
  }

  private static String asWritten(long fingerprint) {
    return HexFormat.of().toHexDigits(Long.reverseBytes(fingerprint));
  }

  /**
   * Avro's decoders allocate whatever a length says. Skipping allocates nothing, so it goes first.
   */
  private static void requireWhole(Schema writer, byte[] value, int start)
      throws IOException, UndecodableException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(value, start, value.length - start, null);
    GenericDatumReader.skip(writer, in);
    if (!in.isEnd()) {
      throw new UndecodableException("bytes follow the end of its " + writer.getName());
    }
  }
}
