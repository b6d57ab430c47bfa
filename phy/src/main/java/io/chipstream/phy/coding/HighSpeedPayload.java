package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.List;
import java.util.Optional;

/**
 * An HS-DSCH at 1.28 Mcps: a block in each sub-frame (TS 25.222, 4.5).
 *
 * @param softBits the receiver's buffer for each process
 * @param redundancyVersions one for each transmission of a block
 */
public record HighSpeedPayload(
    int blockBits, int softBits, int processes, List<Integer> redundancyVersions)
    implements Payload {
  public static final int UNLIMITED = Integer.MAX_VALUE;

  private static final int CRC_BITS = 24;

  public HighSpeedPayload {
    redundancyVersions = List.copyOf(redundancyVersions);
  }

  Turns turns() {
    return new Turns(processes, redundancyVersions.size());
  }

  /** Its CRC, code blocks and turbo code are those of such a transport channel. */
  TransportChannel transport() {
    return new TransportChannel("", blockBits, 1, 1, TransportChannel.Coding.TURBO, CRC_BITS, 1);
  }

  /** N, a block's bits after the turbo code. */
  public int codedBits() {
    return CodeBlocks.of(transport(), 1).frameBits(1);
  }

  /** Those with its CRC, which any transmission of use must outnumber. */
  public int uncodedBits() {
    return blockBits + CRC_BITS;
  }

  /** With less, the first rate matching would leave a parity stream empty (ours). */
  public int leastSoftBits() {
    return codedBits() / 3 + 2;
  }

  @Override
  public int crcBits(BlockFormat format) {
    return CRC_BITS;
  }

  @Override
  public List<BlockFormat> formats(String channelId, CellSetup cell, PhysicalChannel physical) {
    return List.of(new BlockFormat(channelId, blockBits, 2, 1, Optional.of(turns())));
  }

  @Override
  public ChannelEncoder newEncoder(String channelId, CellSetup cell, PhysicalChannel physical) {
    return new HighSpeedEncoder(this, formats(channelId, cell, physical).get(0), physical);
  }
}
