package io.chipstream.jobs;

import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.jspecify.annotations.Nullable;

/** Encodes one type of output record for a sink. */
final class AvroValues<T extends SpecificRecord> implements SerializationSchema<T> {
  private final Class<T> type;
  private final Encoding encoding;
  private transient @Nullable Wire<T> wire;

  AvroValues(Class<T> type, Encoding encoding) {
    this.type = type;
    this.encoding = encoding;
  }

  @Override
  public byte[] serialize(T record) {
    if (wire == null) {
      wire = Wire.of(type);
    }
    return wire.encode(record, encoding);
  }
}
