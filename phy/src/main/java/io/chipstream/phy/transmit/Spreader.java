package io.chipstream.phy.transmit;

import io.chipstream.kernels.ChipKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.util.List;

/**
 * Spreads and sums all the codes of a slot at once (TS 25.223, clause 6).
 *
 * <p>A Walsh-Hadamard butterfly of stride Q merges two sibling codes at 2 Q into the symbols of
 * their parent. The transform thus climbs the OVSF tree, and a code with Q below 16 joins it by
 * skipping the butterflies at and below its own node.
 */
final class Spreader {
  private Spreader() {}

  static void spread(TransmitterFrame frame, ChipKernel kernel) {
    ComplexBuffer chips = frame.chips();
    for (ActiveSlot slot : frame.slots) {
      int skipped = slot.skippedNodes();
      for (int field = 0; field < 2; field++) {
        int start = slot.fieldStart(field);
        int count = slot.type().fieldChips(field);
        if (skipped == 0) {
          kernel.hadamard16(chips.re(), chips.im(), start, count);
        } else {
          climb(chips.re(), start, count, skipped);
          climb(chips.im(), start, count, skipped);
        }
      }
    }
  }

  /** Sets bit {@code Q + row} for each node with Q below 16 that is in use or under one that is. */
  static int skippedNodes(List<PlannedBurst> bursts) {
    int nodes = 0;
    for (PlannedBurst planned : bursts) {
      OvsfCode code = planned.burst().code();
      for (int q = code.spreadingFactor(); q < OvsfCode.MAX_SPREADING_FACTOR; q *= 2) {
        for (int row = code.hadamardRow(); row < q; row += code.spreadingFactor()) {
          nodes |= 1 << (q + row);
        }
      }
    }
    return nodes;
  }

  private static void climb(float[] values, int start, int count, int skipped) {
    for (int q = OvsfCode.MAX_SPREADING_FACTOR / 2; q >= 1; q /= 2) {
      for (int row = 0; row < q; row++) {
        if ((skipped >> (q + row) & 1) != 0) {
          continue;
        }
        for (int i = start + row; i < start + count; i += 2 * q) {
          float first = values[i];
          values[i] = first + values[i + q];
          values[i + q] = first - values[i + q];
        }
      }
    }
  }
}
