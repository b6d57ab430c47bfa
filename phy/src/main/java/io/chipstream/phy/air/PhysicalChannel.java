package io.chipstream.phy.air;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The slots and codes of a channel. An UpPCH has none of either.
 *
 * @param codes the numbers k, the same in each slot
 * @param midambles by code, the k of its midamble; empty for the default allocation
 * @param powerDbm the power of each code
 */
public record PhysicalChannel(
    List<Integer> slots,
    List<Integer> codes,
    int spreadingFactor,
    BurstType burstType,
    Map<Integer, Integer> midambles,
    double powerDbm,
    Modulation modulation) {
  public PhysicalChannel {
    slots = slots.stream().sorted().toList();
    codes = codes.stream().sorted().toList();
    midambles = Map.copyOf(midambles);
  }

  /** A QPSK channel with one midamble on all its codes, or else the default allocation. */
  public PhysicalChannel(
      List<Integer> slots,
      List<Integer> codes,
      int spreadingFactor,
      BurstType burstType,
      OptionalInt midamble,
      double powerDbm) {
    this(
        slots,
        codes,
        spreadingFactor,
        burstType,
        common(codes, midamble),
        powerDbm,
        Modulation.QPSK);
  }

  private static Map<Integer, Integer> common(List<Integer> codes, OptionalInt midamble) {
    Map<Integer, Integer> midambles = new HashMap<>();
    midamble.ifPresent(k -> codes.forEach(code -> midambles.put(code, k)));
    return midambles;
  }

  public PhysicalChannel withPowerDbm(double dbm) {
    return new PhysicalChannel(
        slots, codes, spreadingFactor, burstType, midambles, dbm, modulation);
  }

  public PhysicalChannel withMidambles(Map<Integer, Integer> byCode) {
    return new PhysicalChannel(
        slots, codes, spreadingFactor, burstType, byCode, powerDbm, modulation);
  }

  /** The k of the midamble that one of its codes has in a slot. */
  public int midamble(CellSetup cell, int slot, int code) {
    return midambles.getOrDefault(
        code, cell.midambleShifts(slot, burstType).defaultFor(new OvsfCode(spreadingFactor, code)));
  }

  /** The bits of all its bursts in one frame. */
  public int bitsPerFrame(FrameStructure frame) {
    return frame.subframes() * slots.size() * codes.size() * burstBits();
  }

  private int burstBits() {
    return burstType.bits(spreadingFactor) / 2 * modulation.bits();
  }

  /** Its bursts in one frame, by sub-frame, rising slot and rising code. */
  public List<Burst> bursts(CellSetup cell) {
    FrameStructure frame = cell.air().frame();
    List<Burst> bursts = new ArrayList<>();
    for (int subframe = 0; subframe < frame.subframes(); subframe++) {
      for (int slot : slots) {
        for (int number : codes) {
          OvsfCode code = new OvsfCode(spreadingFactor, number);
          int k = midamble(cell, slot, number);
          int start = frame.slotStart(subframe, slot);
          int firstBit = bursts.size() * burstBits();
          bursts.add(new Burst(subframe, slot, start, burstType, code, k, firstBit, modulation));
        }
      }
    }
    return bursts;
  }
}
