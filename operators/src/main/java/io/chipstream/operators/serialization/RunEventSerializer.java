package io.chipstream.operators.serialization;

import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.RunEvent;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** Writes a {@code RunEvent} as plain Avro. */
final class RunEventSerializer extends StreamSerializer<RunEvent> {
  private transient @Nullable Wire<RunEvent> wire;

  @Override
  public TypeSerializer<RunEvent> duplicate() {
    return new RunEventSerializer();
  }

  @Override
  public void serialize(RunEvent event, DataOutputView out) throws IOException {
    Serialized.writeBytes(wire().encode(event, Encoding.BINARY), out);
  }

  @Override
  public RunEvent deserialize(DataInputView in) throws IOException {
    try {
      return wire().decode(Serialized.readBytes(in));
    } catch (UndecodableException e) {
      throw new IOException(e);
    }
  }

  private Wire<RunEvent> wire() {
    if (wire == null) {
      wire = Wire.of(RunEvent.class);
    }
    return wire;
  }
}
