package io.chipstream.phy.transmit;

import io.chipstream.kernels.FilterKernel;
import io.chipstream.kernels.FilterTaps;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.util.List;

/**
 * Sends each midamble once a slot, with the summed power of the codes that use it (TS 25.221). As
 * all are shifts of one basic midamble, their sum is that one through a filter.
 */
final class MidambleInserter {
  private static final int MOST_MIDAMBLES = 16;
  private static final FilterKernel KERNEL = FilterKernel.create();

  private MidambleInserter() {}

  /** The amplitude of each midamble in use, at its shift. */
  static FilterTaps taps(List<PlannedBurst> bursts) {
    double[] milliwatts = new double[MOST_MIDAMBLES];
    int[] shifts = new int[MOST_MIDAMBLES];
    for (PlannedBurst planned : bursts) {
      milliwatts[planned.burst().midamble() - 1] += planned.milliwatts();
      shifts[planned.burst().midamble() - 1] = planned.midambleShift();
    }
    FilterTaps taps = new FilterTaps(MOST_MIDAMBLES);
    for (int k = 0; k < MOST_MIDAMBLES; k++) {
      taps.add(shifts[k], (float) Math.sqrt(milliwatts[k]));
    }
    return taps;
  }

  static void insert(TransmitterFrame frame) {
    ComplexBuffer chips = frame.chips();
    for (ActiveSlot slot : frame.slots) {
      ComplexBuffer basic = frame.codes.periodicMidamble(slot.type(), frame.number());
      int start = slot.start() + slot.type().midambleStart();
      int count = slot.type().midambleChips();
      KERNEL.addFiltered(
          slot.midambles(), basic.re(), basic.im(), 0, chips.re(), chips.im(), start, count);
    }
  }
}
