package io.chipstream.phy.transmit;

import io.chipstream.kernels.ChipKernel;
import io.chipstream.phy.ComplexBuffer;

/** Multiplies the summed codes of each data field by the cell's code (TS 25.223, clause 6). */
final class Scrambler {
  private Scrambler() {}

  static void scramble(TransmitterFrame frame, ChipKernel kernel) {
    ComplexBuffer code = frame.codes.scrambling(frame.number());
    ComplexBuffer chips = frame.chips();
    for (ActiveSlot slot : frame.slots) {
      for (int field = 0; field < 2; field++) {
        int count = slot.type().fieldChips(field);
        kernel.multiply(
            chips.re(), chips.im(), slot.fieldStart(field), count, code.re(), code.im());
      }
    }
  }
}
