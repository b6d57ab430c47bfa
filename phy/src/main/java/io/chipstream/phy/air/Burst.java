package io.chipstream.phy.air;

/**
 * One code of a channel in one slot.
 *
 * @param start the chip of the frame at which its slot starts
 * @param midamble the k of its midamble m(k)
 * @param firstBit where its bits start among the channel's bits of a frame
 */
public record Burst(
    int subframe,
    int slot,
    int start,
    BurstType type,
    OvsfCode code,
    int midamble,
    int firstBit,
    Modulation modulation) {
  public int bits() {
    return fieldBits(0) + fieldBits(1);
  }

  /** Bits in data field 0 or 1. */
  public int fieldBits(int field) {
    return fieldSymbols(field) * modulation.bits();
  }

  public int fieldSymbols(int field) {
    return type.fieldChips(field) / code.spreadingFactor();
  }

  public int symbols() {
    return fieldSymbols(0) + fieldSymbols(1);
  }
}
