package io.chipstream.formats.blocks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes pcapng, with an interface for each name and link type as it first comes. */
final class PcapngWriter {
  private static final int SECTION = 0x0A0D0D0A;
  private static final int BYTE_ORDER = 0x1A2B3C4D;
  private static final int INTERFACE = 1;
  private static final int PACKET = 6;
  private static final short NAME_OPTION = 2;

  private final OutputStream out;
  private final Map<List<Object>, Integer> interfaces = new HashMap<>();

  PcapngWriter(OutputStream out) throws IOException {
    this.out = out;
    block(SECTION, body(0).putInt(BYTE_ORDER).putShort((short) 1).putShort((short) 0).putLong(-1));
  }

  void add(String name, int linkType, long microseconds, byte[] bytes) throws IOException {
    if (interfaces.putIfAbsent(List.of(name, linkType), interfaces.size()) == null) {
      byte[] text = name.getBytes(UTF_8);
      ByteBuffer body = body(text.length).putShort((short) linkType).putShort((short) 0).putInt(0);
      block(
          INTERFACE,
          padded(body.putShort(NAME_OPTION).putShort((short) text.length).put(text)).putInt(0));
    }
    block(
        PACKET,
        body(bytes.length)
            .putInt(requireNonNull(interfaces.get(List.of(name, linkType))))
            .putInt((int) (microseconds >>> 32))
            .putInt((int) microseconds)
            .putInt(bytes.length)
            .putInt(bytes.length)
            .put(bytes));
  }

  /** With room for any block's fixed fields. */
  private static ByteBuffer body(int bytes) {
    return ByteBuffer.allocate(bytes + 32);
  }

  private static ByteBuffer padded(ByteBuffer body) {
    return body.position((body.position() + 3) & ~3);
  }

  private void block(int type, ByteBuffer body) throws IOException {
    int length = padded(body).position() + 12;
    out.write(
        ByteBuffer.allocate(length)
            .putInt(type)
            .putInt(length)
            .put(body.flip())
            .putInt(length)
            .array());
  }
}
