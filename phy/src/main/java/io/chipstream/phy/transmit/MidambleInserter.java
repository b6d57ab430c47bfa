package io.chipstream.phy.transmit;

import io.chipstream.kernels.ChipKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.util.Arrays;

/** Sends each midamble once a slot, with the summed power of the codes that use it (TS 25.221). */
final class MidambleInserter {
  private static final int MOST_MIDAMBLES = 16;

  private MidambleInserter() {}

  static void insert(TransmitterFrame frame, ChipKernel kernel) {
    double[] milliwatts = new double[MOST_MIDAMBLES];
    int[] shifts = new int[MOST_MIDAMBLES];
    ComplexBuffer chips = frame.chips();
    for (ActiveSlot slot : frame.slots) {
      Arrays.fill(milliwatts, 0);
      for (PlannedBurst planned : slot.bursts()) {
        milliwatts[planned.burst().midamble() - 1] += planned.milliwatts();
        shifts[planned.burst().midamble() - 1] = planned.midambleShift();
      }
      ComplexBuffer basic = frame.codes.periodicMidamble(slot.type(), frame.number());
      int start = slot.start() + slot.type().midambleStart();
      int count = slot.type().midambleChips();
      for (int k = 0; k < MOST_MIDAMBLES; k++) {
        if (milliwatts[k] > 0) {
          float amplitude = (float) Math.sqrt(milliwatts[k]);
          kernel.addScaled(basic.re(), shifts[k], amplitude, chips.re(), start, count);
          kernel.addScaled(basic.im(), shifts[k], amplitude, chips.im(), start, count);
        }
      }
    }
  }
}
