package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.List;

/** What a channel carries. */
public sealed interface Payload permits RawPayload, PagingPayload, SyncUlPayload, CodedPayload {
  /** The blocks that it takes, when the channel has the id {@code channelId}. */
  List<BlockFormat> formats(String channelId, CellSetup cell, PhysicalChannel physical);

  ChannelEncoder newEncoder(String channelId, CellSetup cell, PhysicalChannel physical);
}
