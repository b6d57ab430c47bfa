package io.chipstream.formats.blocks;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.receiver.Decoded;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The DCH data frames of one transport channel in the Iub Frame Protocol (TS 25.427, 6.2). */
final class IubFrames {
  /** A frame's connection frame number, and its blocks end to end, each padded to bytes. */
  record Frame(int cfn, byte[] blocks) {}

  static final int TFI_VALUES = 32;

  private static final int HEADER_BYTES = 3;
  private static final int PAYLOAD_CRC_BYTES = 2;
  private static final int MAX_SPARE_BYTES = 32;

  /** What a UDP datagram holds. */
  private static final int MOST_BYTES = 65_507;

  private final BlockFormat format;
  private final boolean uplink;
  private final List<Integer> tfiBlocks;

  /** With {@code tfiBlocks} empty a TFI is the block count; else it is a place in that list. */
  IubFrames(BlockFormat format, boolean uplink, List<Integer> tfiBlocks) {
    this.format = format;
    this.uplink = uplink;
    this.tfiBlocks = tfiBlocks;
  }

  Frame parse(byte[] bytes) throws PassedOver {
    PassedOver.unless(bytes.length >= 2, "too short for an FP frame");
    PassedOver.unless((bytes[0] & 1) == 0, "not an FP data frame");
    PassedOver.unless(bytes.length >= HEADER_BYTES, "too short for an FP frame");
    PassedOver.unless(headerCrc(bytes) == Byte.toUnsignedInt(bytes[0]) >>> 1, "wrong header CRC");
    int count = blockCount(bytes[2] & (TFI_VALUES - 1));
    int blocksEnd = HEADER_BYTES + count * PackedBits.bytesFor(format.blockBits());
    // An uplink frame goes on with a quality estimate, and a CRC indicator for each block.
    checkEnd(bytes, uplink ? blocksEnd + 1 + PackedBits.bytesFor(count) : blocksEnd);
    for (int i = 0; uplink && i < count; i++) {
      PassedOver.unless(
          PackedBits.get(bytes, Byte.SIZE * (blocksEnd + 1) + i) == 0, "marked bad by the Node B");
    }
    byte[] blocks = Arrays.copyOfRange(bytes, HEADER_BYTES, blocksEnd);
    return new Frame(Byte.toUnsignedInt(bytes[1]), blocks);
  }

  /**
   * The data frame of a TTI's blocks, with their count as its TFI. Empty if a frame cannot hold
   * them.
   */
  static Optional<byte[]> frame(List<Decoded> blocks, boolean uplink) {
    int size =
        HEADER_BYTES
            + blocks.size() * blocks.get(0).bits().length
            + (uplink ? 1 + PackedBits.bytesFor(blocks.size()) : 0)
            + PAYLOAD_CRC_BYTES;
    if (blocks.size() >= TFI_VALUES || size > MOST_BYTES) {
      return Optional.empty();
    }
    ByteBuffer frame =
        ByteBuffer.allocate(size)
            .put((byte) 0)
            .put((byte) blocks.get(0).frame())
            .put((byte) blocks.size());
    frame.put(0, (byte) (headerCrc(frame.array()) << 1));
    blocks.forEach(block -> frame.put(block.bits()));
    int end = size - PAYLOAD_CRC_BYTES;
    return Optional.of(
        frame.putChar(end, (char) crc(0x8005, 16, frame.array(), HEADER_BYTES, end)).array());
  }

  /** The control frame DL SYNCHRONISATION, with which a bearer starts (TS 25.427, 6.3.3.2). */
  static byte[] synchronisation(long frame) {
    byte[] bytes = {0, 3, (byte) frame};
    // The CRC covers the frame type bit, which is 1 here.
    bytes[0] = (byte) (crc(0x45, 7, new byte[] {1, bytes[1], bytes[2]}, 0, bytes.length) << 1 | 1);
    return bytes;
  }

  private int blockCount(int tfi) throws PassedOver {
    PassedOver.unless(tfiBlocks.isEmpty() || tfi < tfiBlocks.size(), "TFI not in --tfi-blocks");
    int count = tfiBlocks.isEmpty() ? tfi : tfiBlocks.get(tfi);
    PassedOver.unless(count <= format.maxBlocks(), "more blocks than the channel's max_blocks");
    return count;
  }

  /** The frame does not say whether it has a payload CRC, so any bytes past the end are one. */
  private static void checkEnd(byte[] bytes, int end) throws PassedOver {
    int extra = bytes.length - end;
    if (extra != 0) {
      PassedOver.unless(
          extra >= PAYLOAD_CRC_BYTES && extra <= PAYLOAD_CRC_BYTES + MAX_SPARE_BYTES,
          "length does not fit the TFI and the channel's block_bits");
      // A message followed by its own CRC leaves no remainder.
      PassedOver.unless(
          crc(0x8005, 16, bytes, HEADER_BYTES, bytes.length) == 0, "wrong payload CRC");
    }
  }

  /** It covers the frame type bit as well, but that is 0 and leaves the register at 0. */
  private static int headerCrc(byte[] bytes) {
    return crc(0x45, 7, bytes, 1, HEADER_BYTES);
  }

  private static int crc(int polynomial, int width, byte[] bytes, int from, int to) {
    int register = 0;
    for (int bit = Byte.SIZE * from; bit < Byte.SIZE * to; bit++) {
      int feedback = (register >>> (width - 1)) ^ PackedBits.get(bytes, bit);
      register = ((register << 1) ^ (feedback * polynomial)) & ((1 << width) - 1);
    }
    return register;
  }
}
