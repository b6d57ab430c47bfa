package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.List;

/** What a channel carries. */
public sealed interface Payload
    permits RawPayload, PagingPayload, SyncUlPayload, CodedPayload, HighSpeedPayload {
  /** The blocks that it takes, when the channel has the id {@code channelId}. */
  List<BlockFormat> formats(String channelId, CellSetup cell, PhysicalChannel physical);

  /** The CRC on each block of one of its formats. */
  default int crcBits(BlockFormat format) {
    return 0;
  }

  ChannelEncoder newEncoder(String channelId, CellSetup cell, PhysicalChannel physical);
}
