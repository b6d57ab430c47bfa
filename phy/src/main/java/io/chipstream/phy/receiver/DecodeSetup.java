package io.chipstream.phy.receiver;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.ChannelDecoder;
import io.chipstream.phy.coding.PagingPayload;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.coding.SyncUlPayload;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.List;

/**
 * All that the reference receiver is told about a channel.
 *
 * @param sameCell the cell and its terminals, whose bursts may share the channel's slots
 */
public record DecodeSetup(
    TransmitterSetup transmitter,
    ChannelSetup channel,
    List<TransmitterSetup> sameCell,
    Acquisition acquisition,
    Neighbours neighbours) {

  public DecodeSetup {
    sameCell = List.copyOf(sameCell);
  }

  /** One that counts every other cell as noise. */
  public DecodeSetup(
      TransmitterSetup transmitter,
      ChannelSetup channel,
      List<TransmitterSetup> sameCell,
      Acquisition acquisition) {
    this(transmitter, channel, sameCell, acquisition, Neighbours.NONE);
  }

  /** Whether a channel has bursts of data for the receiver to read: a PICH or UpPCH has not. */
  public static boolean canDecode(ChannelSetup channel) {
    return !(channel.payload() instanceof PagingPayload
        || channel.payload() instanceof SyncUlPayload);
  }

  /** Whether events change the codes or the powers of a cell's bursts. */
  boolean changes() {
    return sameCell.stream().anyMatch(each -> each.changes().alterBursts());
  }

  /** With the cells and the powers of one of the transmitter's frames. */
  @SuppressWarnings("ReferenceEquality") // Two cells of a large network may have equal set-ups.
  public DecodeSetup at(long frame) {
    if (!changes()) {
      return this;
    }
    TransmitterSetup own = transmitter.at(frame);
    return new DecodeSetup(
        own,
        transmitter.at(channel, frame),
        sameCell.stream()
            .map(each -> each.at(frame))
            .filter(each -> each.cell() == own.cell())
            .toList(),
        acquisition,
        neighbours);
  }

  /** The receiver's frame at which the blocks of the TTI from {@code ttiStartFrame} come out. */
  public long resultFrame(BlockFormat format, long ttiStartFrame) {
    return readyFrame(ttiStartFrame + format.spanFrames() - 1);
  }

  /** The receiver's frame that holds most of one of the transmitter's. */
  public long arrivalFrame(long frame) {
    int chips = structure().chips();
    return Math.floorDiv(expectedChip(frame, chips / 2), chips);
  }

  /** The receiver's frame by whose end the latest path has brought all the bursts of a frame. */
  long readyFrame(long frame) {
    FrameStructure structure = structure();
    List<Integer> slots = channel.physical().slots();
    int lastSlot = structure.slotStart(structure.subframes() - 1, slots.get(slots.size() - 1));
    long end = expectedChip(frame, lastSlot) + structure.slotChips() + Acquisition.LATEST_CHIPS;
    return Math.max(0, Math.floorDiv(end + SampleHistory.REACH, structure.chips()));
  }

  /** The first frame that was not ready before {@code receiverFrame}. */
  long firstFrameReadyAt(long receiverFrame) {
    double sent =
        receiverFrame / (1 + acquisition.clockErrorPpm() * 1e-6)
            - acquisition.arrival().maxDelayChips() / structure().chips();
    long frame = Math.max(0, (long) sent - 2);
    while (readyFrame(frame) < receiverFrame) {
      frame++;
    }
    return frame;
  }

  /**
   * The receiver's chip at which a chip comes by the coarse timing of a frame.
   *
   * @param chip counted from the start of that frame, and so negative in the one before
   */
  long expectedChip(long frame, int chip) {
    return acquisition.chip(frame, frame * structure().chips() + chip);
  }

  public ChannelDecoder newDecoder() {
    return ChannelDecoder.of(
        channel.payload(), channel.id(), transmitter.cell(), channel.physical());
  }

  /** A block of the channel, whose TTI starts at {@code frame}. */
  public Decoded label(ReadBlock read, long frame) {
    return new Decoded(
        transmitter.id(),
        read.format().id(),
        frame,
        read.block().index(),
        read.format().blockBits(),
        read.block().bits(),
        read.crcOk(),
        read.transmissions());
  }

  public FrameStructure structure() {
    return transmitter.cell().air().frame();
  }
}
