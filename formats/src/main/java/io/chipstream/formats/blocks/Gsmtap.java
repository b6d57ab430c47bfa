package io.chipstream.formats.blocks;

import io.chipstream.phy.PackedBits;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Osmocom's GSMTAP header, version 2, around a block of the UMTS broadcast channel. */
final class Gsmtap {
  static final int BCH_BITS = 246;

  private static final int PORT = 4729;
  private static final int VERSION = 2;
  private static final int HEADER_BYTES = 16;
  private static final int TYPE_UMTS_RRC = 12;
  private static final int SUBTYPE_BCCH_BCH = 8;

  private Gsmtap() {}

  /** The block's packed bits. Real captures do not always clear the two spare ones. */
  static byte[] bchBlock(Datagram datagram) throws PassedOver {
    byte[] bytes = datagram.payload();
    boolean onPort = datagram.destinationPort() == PORT || datagram.sourcePort() == PORT;
    PassedOver.unless(onPort, "not on GSMTAP's UDP port " + PORT);
    PassedOver.unless(bytes.length >= HEADER_BYTES && bytes[0] == VERSION, "not GSMTAP version 2");
    PassedOver.unless(
        bytes[2] == TYPE_UMTS_RRC && bytes[12] == SUBTYPE_BCCH_BCH, "GSMTAP of another channel");
    int start = 4 * Byte.toUnsignedInt(bytes[1]);
    PassedOver.unless(
        start >= HEADER_BYTES && bytes.length - start == PackedBits.bytesFor(BCH_BITS),
        "BCH block of the wrong length");
    byte[] block = Arrays.copyOfRange(bytes, start, bytes.length);
    PackedBits.clearSpare(block, BCH_BITS);
    return block;
  }

  /** A datagram that holds a BCH block. */
  static byte[] around(byte[] block, long frame) {
    ByteBuffer header =
        ByteBuffer.allocate(HEADER_BYTES + block.length)
            .put((byte) VERSION)
            .put((byte) (HEADER_BYTES / 4))
            .put((byte) TYPE_UMTS_RRC);
    return Datagram.ipv4(
        PORT,
        PORT,
        header
            .putInt(8, (int) frame)
            .put(12, (byte) SUBTYPE_BCCH_BCH)
            .position(HEADER_BYTES)
            .put(block)
            .array());
  }
}
