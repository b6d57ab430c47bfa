package io.chipstream.phy.coding;

import java.util.BitSet;

/**
 * What a channel sends in one frame. Nobody changes either part once it is made.
 *
 * @param packed the bits of all its bursts, each from its {@code firstBit}
 * @param sending which of {@link io.chipstream.phy.air.PhysicalChannel#bursts} go out
 */
public record ChannelBits(byte[] packed, BitSet sending) {
  public static final ChannelBits SILENT = new ChannelBits(new byte[0], new BitSet());

  /** With every one of {@code bursts} bursts sent. */
  static ChannelBits all(byte[] packed, int bursts) {
    BitSet sending = new BitSet(bursts);
    sending.set(0, bursts);
    return new ChannelBits(packed, sending);
  }
}
