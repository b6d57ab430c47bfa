package io.chipstream.phy.transmit;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;

/**
 * Maps bits to symbols, weighted by their code's amplitude and multiplier (TS 25.223, clause 5).
 *
 * <p>Symbol m of code c(Q, k) goes to chip m Q + r of its field, r being the code's Hadamard row.
 * Codes that do not clash never meet there, and the {@link Spreader} can work in place.
 */
final class QpskMapper {
  private QpskMapper() {}

  static void map(TransmitterFrame frame) {
    frame.chips().clear();
    for (ActiveSlot slot : frame.slots) {
      for (PlannedBurst planned : slot.bursts()) {
        Burst burst = planned.burst();
        byte[] bits = frame.bits.get(planned.channel()).packed();
        for (int field = 0; field < 2; field++) {
          mapField(
              bits,
              burst.firstBit() + field * burst.fieldBits(0),
              burst.fieldBits(field) / 2,
              planned.symbols(),
              frame.chips(),
              slot.fieldStart(field) + burst.code().hadamardRow(),
              burst.code().spreadingFactor());
        }
      }
    }
  }

  private static void mapField(
      byte[] bits,
      int firstBit,
      int count,
      float[] symbols,
      ComplexBuffer chips,
      int firstChip,
      int step) {
    float[] re = chips.re();
    float[] im = chips.im();
    for (int m = 0, chip = firstChip; m < count; m++, chip += step) {
      int bit = firstBit + 2 * m;
      int entry = 8 * (m & 3) + 2 * (bits[bit >>> 3] >> (6 - (bit & 7)) & 3);
      re[chip] = symbols[entry];
      im[chip] = symbols[entry + 1];
    }
  }
}
