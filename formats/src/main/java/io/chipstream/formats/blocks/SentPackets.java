package io.chipstream.formats.blocks;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.receiver.Decoded;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** The packets of {@code payload} captures that one channel was given. */
final class SentPackets {
  /** A packet among a channel's blocks. */
  record Found(int linkType, byte[] bytes, int blocks) {}

  private final int blockBits;

  /** By the hash of a packet's first block, the lengths that packets which start so have. */
  private final Map<Long, NavigableSet<Integer>> lengths = new HashMap<>();

  private final Map<Long, Integer> linkTypes = new HashMap<>();
  private int mostBlocks;
  private long count;

  SentPackets(int blockBits) {
    this.blockBits = blockBits;
  }

  void add(PacketLabel packet, byte[] firstBlock) {
    lengths
        .computeIfAbsent(PacketLabel.hash(firstBlock), first -> new TreeSet<>())
        .add(packet.bytes());
    linkTypes.put(packet.hash(), packet.linkType());
    mostBlocks = Math.max(mostBlocks, blocksFor(packet.bytes()));
    count++;
  }

  private int blocksFor(int bytes) {
    return (Byte.SIZE * bytes + blockBits - 1) / blockBits;
  }

  long count() {
    return count;
  }

  /** The most that one packet takes. */
  int mostBlocks() {
    return mostBlocks;
  }

  /** The longest packet with which some blocks start. */
  Optional<Found> at(Deque<Decoded> blocks) {
    for (int length :
        lengths
            .getOrDefault(
                PacketLabel.hash(blocks.element().bits()), Collections.emptyNavigableSet())
            .descendingSet()) {
      byte[] bytes = new byte[length];
      int bit = 0;
      for (Iterator<Decoded> each = blocks.iterator();
          each.hasNext() && bit < Byte.SIZE * length; ) {
        byte[] block = each.next().bits();
        for (int i = 0; i < blockBits && bit < Byte.SIZE * length; i++, bit++) {
          if (PackedBits.get(block, i) == 1) {
            PackedBits.set(bytes, bit);
          }
        }
      }
      Integer linkType = bit == Byte.SIZE * length ? linkTypes.get(PacketLabel.hash(bytes)) : null;
      if (linkType != null) {
        return Optional.of(new Found(linkType, bytes, blocksFor(length)));
      }
    }
    return Optional.empty();
  }
}
