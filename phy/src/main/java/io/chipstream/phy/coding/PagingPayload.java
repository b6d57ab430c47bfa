package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The PICH. Each block is one paging value PI of 16 bits, and sets one indicator of the PICH block
 * that starts at its frame. The channel is always on the air: all zeros pages nobody.
 *
 * @param indicatorSymbols the length of an indicator: 2, 4 or 8 symbols
 * @param frames the length of a PICH block: 1, 2, 4 or 8 frames
 */
public record PagingPayload(int indicatorSymbols, int frames) implements Payload {
  private static final int VALUE_BITS = 16;

  /** Away from low rate, this many bits on each side of the midamble are unused (recalled). */
  private static final int UNUSED_EACH_SIDE = 2;

  /** The paging value in a block's packed bits. */
  public static int value(byte[] bits) {
    return (bits[0] & 0xFF) << 8 | (bits[1] & 0xFF);
  }

  /** The indicators in a PICH block. Paging values run from 0 to one less. */
  public int indicators(CellSetup cell, PhysicalChannel physical) {
    return frames * indicatorBits(cell, physical).length / (2 * indicatorSymbols);
  }

  @Override
  public List<BlockFormat> formats(String channelId, CellSetup cell, PhysicalChannel physical) {
    return List.of(new BlockFormat(channelId, VALUE_BITS, indicators(cell, physical), frames));
  }

  @Override
  public ChannelEncoder newEncoder(String channelId, CellSetup cell, PhysicalChannel physical) {
    BlockFormat format = formats(channelId, cell, physical).get(0);
    int[] places = indicatorBits(cell, physical);
    int bursts = physical.bursts(cell).size();
    int bytes = PackedBits.bytesFor(physical.bitsPerFrame(cell.air().frame()));
    BitSet paged = new BitSet();
    return (frame, feed) -> {
      if (format.startsTti(frame)) {
        paged.clear();
        feed.blocks(format, frame).forEach(block -> paged.set(value(block.bits())));
      }
      byte[] packed = new byte[bytes];
      int earlier = (int) (frame % frames) * places.length;
      for (int i = 0; i < places.length; i++) {
        if (paged.get((earlier + i) / (2 * indicatorSymbols))) {
          PackedBits.set(packed, places[i]);
        }
      }
      return ChannelBits.all(packed, bursts);
    };
  }

  /** The places among a frame's bits that carry indicators, in order. */
  private static int[] indicatorBits(CellSetup cell, PhysicalChannel physical) {
    FrameStructure frame = cell.air().frame();
    int unused = frame.isLowRate() ? 0 : UNUSED_EACH_SIDE;
    int midamble = physical.burstType().fieldBits(0, physical.spreadingFactor());
    return IntStream.range(0, physical.bitsPerFrame(frame))
        .filter(bit -> bit < midamble - unused || bit >= midamble + unused)
        .toArray();
  }
}
