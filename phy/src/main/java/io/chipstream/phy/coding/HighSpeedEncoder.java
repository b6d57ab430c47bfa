package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Sends an HS-DSCH's blocks, each with every redundancy version in turn. */
final class HighSpeedEncoder implements ChannelEncoder {
  private final BlockFormat format;
  private final Turns turns;
  private final TtiEncoder encoder;
  private final List<HarqRoute> routes;
  private final int subframeBursts;

  /** By the sub-frame of its first transmission, each block that has more to come. */
  private final NavigableMap<Long, byte[]> coded = new TreeMap<>();

  HighSpeedEncoder(HighSpeedPayload payload, BlockFormat format, PhysicalChannel physical) {
    this.format = format;
    turns = payload.turns();
    encoder = new TtiEncoder(payload.transport());
    routes =
        payload.redundancyVersions().stream()
            .map(version -> HarqRoute.of(payload, physical, version))
            .toList();
    subframeBursts = physical.slots().size() * physical.codes().size();
  }

  @Override
  public ChannelBits encode(long frame, BlockFeed feed) {
    coded.headMap(2 * frame - turns.delay()).clear();
    feed.blocks(format, frame)
        .forEach(block -> coded.put(2 * frame + block.index(), encoder.encode(List.of(block))));
    int subframeBits = routes.get(0).sources().length;
    byte[] bits = new byte[2 * subframeBits];
    BitSet sending = new BitSet();
    for (int index = 0; index < 2; index++) {
      int turn = turns.of(2 * frame + index);
      byte[] word = coded.get(2 * frame + index - (long) turn * turns.processes());
      if (word != null) {
        HarqRoute route = routes.get(turn);
        for (int k = 0; k < subframeBits; k++) {
          bits[index * subframeBits + k] = (byte) (word[route.sources()[k]] ^ route.flips()[k]);
        }
        sending.set(index * subframeBursts, (index + 1) * subframeBursts);
      }
    }
    return new ChannelBits(PackedBits.pack(bits), sending);
  }
}
