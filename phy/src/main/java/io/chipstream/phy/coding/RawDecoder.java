package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives a raw channel's hard bits, for each frame in which its bursts were more likely than not.
 */
record RawDecoder(BlockFormat format) implements ChannelDecoder {
  @Override
  public List<ReadBlock> decode(long frame, @Nullable SoftFrame soft) {
    if (soft == null || Arrays.stream(soft.evidence()).sum() <= 0) {
      return List.of();
    }
    TtiBlock block = new TtiBlock(0, PackedBits.pack(TtiDecoder.hardBits(soft.bits())));
    return List.of(new ReadBlock(format, frame, block, null, 1));
  }
}
