package io.chipstream.phy.air;

/**
 * One code of a channel in one slot.
 *
 * @param start the chip of the frame at which its slot starts
 * @param midamble the k of its midamble m(k)
 * @param firstBit where its bits start among the channel's bits of a frame
 */
public record Burst(
    int subframe, int slot, int start, BurstType type, OvsfCode code, int midamble, int firstBit) {

  public int bits() {
    return type.bits(code.spreadingFactor());
  }

  /** Bits in data field 0 or 1. */
  public int fieldBits(int field) {
    return type.fieldBits(field, code.spreadingFactor());
  }
}
