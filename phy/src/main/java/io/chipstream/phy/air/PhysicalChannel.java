package io.chipstream.phy.air;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * The slots and codes of a channel. An UpPCH has none of either.
 *
 * @param codes the numbers k, the same in each slot
 * @param midamble the k of the midamble on all its codes; empty for the default allocation
 * @param powerDbm the power of each code
 */
public record PhysicalChannel(
    List<Integer> slots,
    List<Integer> codes,
    int spreadingFactor,
    BurstType burstType,
    OptionalInt midamble,
    double powerDbm) {

  public PhysicalChannel {
    slots = slots.stream().sorted().toList();
    codes = codes.stream().sorted().toList();
  }

  /** The bits of all its bursts in one frame. */
  public int bitsPerFrame(FrameStructure frame) {
    return frame.subframes() * slots.size() * codes.size() * burstType.bits(spreadingFactor);
  }

  /** Its bursts in one frame, by sub-frame, rising slot and rising code. */
  public List<Burst> bursts(CellSetup cell) {
    FrameStructure frame = cell.air().frame();
    List<Burst> bursts = new ArrayList<>();
    for (int subframe = 0; subframe < frame.subframes(); subframe++) {
      for (int slot : slots) {
        MidambleShifts shifts = cell.midambleShifts(slot, burstType);
        for (int number : codes) {
          OvsfCode code = new OvsfCode(spreadingFactor, number);
          int k = midamble.orElse(shifts.defaultFor(code));
          int start = frame.slotStart(subframe, slot);
          int firstBit = bursts.size() * burstType.bits(spreadingFactor);
          bursts.add(new Burst(subframe, slot, start, burstType, code, k, firstBit));
        }
      }
    }
    return bursts;
  }
}
