package io.chipstream.phy.coding;

import io.chipstream.phy.coding.CodedPayload.Interleaving;
import java.util.stream.IntStream;

/** Takes a frame's multiplexed bits to their slots and codes (TS 25.222, 4.2.10 to 4.2.12). */
final class PhysicalMapping {
  private PhysicalMapping() {}

  /** For each multiplexed bit, its place among the frame's bits when {@code codes} are in use. */
  static int[] places(BurstFields fields, int codes, Interleaving interleaving) {
    int bits = IntStream.range(0, codes).map(fields::dataBits).sum();
    int[] sources = new int[bits];
    int[] dealt = new int[bits];
    int next = 0;
    for (int first = 0; first < codes; first += fields.codesPerSlot()) {
      int slotStart = next;
      int end = Math.min(codes, first + fields.codesPerSlot());
      for (int subframe = 0; subframe < fields.subframes(); subframe++) {
        next = deal(fields, first, end, subframe, dealt, next);
      }
      if (interleaving == Interleaving.SLOT) {
        SecondInterleaver.fill(sources, slotStart, next - slotStart);
      }
    }
    if (interleaving == Interleaving.FRAME) {
      SecondInterleaver.fill(sources, 0, bits);
    }
    int[] places = new int[bits];
    for (int i = 0; i < bits; i++) {
      places[sources[i]] = dealt[i];
    }
    return places;
  }

  /** Gives a slot's codes one bit each in turn. Every other code fills from its end (recalled). */
  private static int deal(
      BurstFields fields, int first, int end, int subframe, int[] dealt, int start) {
    int[][] free =
        IntStream.range(first, end)
            .mapToObj(code -> fields.dataPlaces(code, subframe))
            .toArray(int[][]::new);
    int next = start;
    // Only the first code can be shorter than the rest.
    for (int round = 0; round < free[free.length - 1].length; round++) {
      for (int code = 0; code < free.length; code++) {
        if (round < free[code].length) {
          dealt[next++] = free[code][code % 2 == 0 ? round : free[code].length - 1 - round];
        }
      }
    }
    return next;
  }
}
