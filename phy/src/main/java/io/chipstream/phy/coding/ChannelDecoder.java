package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inverse of a {@link ChannelEncoder}. One thread uses it. */
public sealed interface ChannelDecoder permits RawDecoder, CodedDecoder, HighSpeedDecoder {
  /** Makes the decoder of a raw or a coded channel. */
  static ChannelDecoder of(
      Payload payload, String channelId, CellSetup cell, PhysicalChannel physical) {
    if (payload instanceof CodedPayload coded) {
      return new CodedDecoder(coded, cell, physical);
    }
    if (payload instanceof HighSpeedPayload fast) {
      return new HighSpeedDecoder(fast, fast.formats(channelId, cell, physical).get(0), physical);
    }
    if (payload instanceof RawPayload) {
      return new RawDecoder(payload.formats(channelId, cell, physical).get(0));
    }
    throw new IllegalArgumentException("channel " + channelId + " is neither raw nor coded");
  }

  /**
   * Takes the next frame, and returns the blocks of the TTIs that end with it. Frames come in order
   * from any frame; a TTI that began before the first gives nothing.
   *
   * @param soft null for a frame outside the channel's allocation
   */
  List<ReadBlock> decode(long frame, @Nullable SoftFrame soft);
}
