package io.chipstream.phy.receiver;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.RawPayload;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.List;

/**
 * All that the reference receiver is told about a channel.
 *
 * @param nominalDelayChips the cell's offset less a terminal's advance, without any link's delay
 * @param sameCell the cell and its terminals, whose bursts may share the channel's slots
 * @param clockErrorPpm how fast the receiver's clock runs. It only puts the nominal timing on that
 *     clock, as a receiver that has followed the cell for long would have it
 * @param oscillatorOffsetHz the offset that the same error gives every carrier. It only moves the
 *     search for the frequency, in steps of {@link #TUNING_STEP_HZ}, as a cell search would
 */
public record DecodeSetup(
    TransmitterSetup transmitter,
    ChannelSetup channel,
    double nominalDelayChips,
    List<TransmitterSetup> sameCell,
    double clockErrorPpm,
    double oscillatorOffsetHz) {

  /** A path is found from this many chips before the nominal timing. */
  public static final int EARLIEST_CHIPS = 64;

  /** A path is found up to this many chips after the nominal timing. */
  public static final int LATEST_CHIPS = 448;

  /** A frequency offset is found up to this far either side of where the receiver is tuned. */
  public static final double WIDEST_OFFSET_HZ = 12_500;

  private static final double TUNING_STEP_HZ = 10_000;

  public DecodeSetup {
    sameCell = List.copyOf(sameCell);
  }

  /** Whether a channel has bursts of data for the receiver to read: a PICH or UpPCH has not. */
  public static boolean canDecode(ChannelSetup channel) {
    return channel.payload() instanceof RawPayload || channel.payload() instanceof CodedPayload;
  }

  /** The receiver's frame at which the blocks of the TTI from {@code ttiStartFrame} come out. */
  public long resultFrame(BlockFormat format, long ttiStartFrame) {
    return readyFrame(ttiStartFrame + format.ttiFrames() - 1);
  }

  /** The receiver's frame by whose end the latest path has brought all the bursts of a frame. */
  long readyFrame(long frame) {
    FrameStructure structure = structure();
    List<Integer> slots = channel.physical().slots();
    int lastSlot = structure.slotStart(structure.subframes() - 1, slots.get(slots.size() - 1));
    long end = nominalChip(frame, lastSlot) + structure.slotChips() + LATEST_CHIPS;
    return Math.max(0, Math.floorDiv(end + SampleHistory.REACH, structure.chips()));
  }

  /** The first frame that was not ready before {@code receiverFrame}. */
  long firstFrameReadyAt(long receiverFrame) {
    double sent =
        receiverFrame / (1 + clockErrorPpm * 1e-6) - nominalDelayChips / structure().chips();
    long frame = Math.max(0, (long) sent - 2);
    while (readyFrame(frame) < receiverFrame) {
      frame++;
    }
    return frame;
  }

  /** The receiver's chip at which a chip of a frame would arrive over a link without delay. */
  long nominalChip(long frame, int chip) {
    long sent = frame * structure().chips() + chip;
    return sent + Math.round(nominalDelayChips + (sent + nominalDelayChips) * clockErrorPpm * 1e-6);
  }

  /** The frequency offset about which the receiver searches. */
  public double tunedHz() {
    return TUNING_STEP_HZ * Math.rint(oscillatorOffsetHz / TUNING_STEP_HZ);
  }

  FrameStructure structure() {
    return transmitter.cell().air().frame();
  }
}
