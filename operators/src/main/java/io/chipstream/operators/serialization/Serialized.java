package io.chipstream.operators.serialization;

import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** What the serializers share. */
public final class Serialized {
  private Serialized() {}

  public static void writeBytes(byte[] bytes, DataOutputView out) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static byte[] readBytes(DataInputView in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  /** Refuses state that a later release wrote. */
  public static void requireVersion(String what, int version, int newest) throws IOException {
    if (version < 1 || version > newest) {
      throw new IOException(
          "%s has format version %d, and this release reads up to %d: use the release that wrote it"
              .formatted(what, version, newest));
    }
  }
}
