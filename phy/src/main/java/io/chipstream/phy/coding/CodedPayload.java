package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.api.Offered;
import java.util.List;

/**
 * Transport channels multiplexed onto one physical channel: a CCTrCH (TS 25.222, 4.2).
 *
 * @param tfciBits 0, 4, 8, 16 or 32
 * @param puncturingLimit above 0, up to 1
 */
public record CodedPayload(
    List<TransportChannel> transport,
    int tfciBits,
    double puncturingLimit,
    Interleaving interleaving,
    Command tpc,
    Command ss,
    Idle idle)
    implements Payload {
  /** What a frame with no block has. */
  @Offered
  public enum Idle {
    SILENCE,
    /** The bits 01 over and over on every code, unscrambled, under a TFCI of zeros. */
    SPECIAL_BURSTS
  }

  /** What the second interleaver spans. */
  @Offered
  public enum Interleaving {
    FRAME,
    SLOT
  }

  /** A TPC or SS symbol. Only SS has {@code HOLD}. */
  @Offered
  public enum Command {
    NONE,
    UP,
    DOWN,
    HOLD
  }

  public CodedPayload {
    transport = List.copyOf(transport);
  }

  /** One that is silent while it has no block. */
  public CodedPayload(
      List<TransportChannel> transport,
      int tfciBits,
      double puncturingLimit,
      Interleaving interleaving,
      Command tpc,
      Command ss) {
    this(transport, tfciBits, puncturingLimit, interleaving, tpc, ss, Idle.SILENCE);
  }

  @Override
  public List<BlockFormat> formats(String channelId, CellSetup cell, PhysicalChannel physical) {
    return transport.stream().map(TransportChannel::format).toList();
  }

  /**
   * How many codes it uses with every transport channel full, counted by slot and then by number.
   */
  public int codesWhenFull(CellSetup cell, PhysicalChannel physical) {
    return new Multiplex(this, cell, physical)
        .format(new Combinations(transport).count() - 1)
        .codes();
  }

  @Override
  public int crcBits(BlockFormat format) {
    return transport.stream()
        .filter(channel -> channel.format().id().equals(format.id()))
        .mapToInt(TransportChannel::crcBits)
        .sum();
  }

  @Override
  public ChannelEncoder newEncoder(String channelId, CellSetup cell, PhysicalChannel physical) {
    return new CodedEncoder(this, cell, physical);
  }
}
