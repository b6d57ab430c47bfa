package io.chipstream.phy.transmit;

import io.chipstream.kernels.FilterTaps;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The bursts that go out in one slot of a frame, and what each stage works out from them alone.
 *
 * @param type the layout that covers them all: type 1 where types 1 and 3 share the slot
 */
record ActiveSlot(
    int start,
    BurstType type,
    List<PlannedBurst> bursts,
    QpskMapper mapper,
    int skippedNodes,
    FilterTaps midambles) {

  /** The slots in use when each channel sends the bursts of its set. */
  static List<ActiveSlot> of(List<SlotPlan> plans, List<BitSet> sending) {
    List<ActiveSlot> slots = new ArrayList<>(plans.size());
    for (SlotPlan plan : plans) {
      List<PlannedBurst> bursts = new ArrayList<>(plan.bursts().size());
      BurstType longest = null;
      for (PlannedBurst planned : plan.bursts()) {
        if (sending.get(planned.channel()).get(planned.place())) {
          bursts.add(planned);
          BurstType type = planned.burst().type();
          longest = longest == null || type.fieldChips(1) > longest.fieldChips(1) ? type : longest;
        }
      }
      if (longest != null) {
        slots.add(
            new ActiveSlot(
                plan.start(),
                longest,
                bursts,
                new QpskMapper(longest, bursts),
                Spreader.skippedNodes(bursts),
                MidambleInserter.taps(bursts)));
      }
    }
    return slots;
  }

  /** The chip of the frame at which data field 0 or 1 starts. */
  int fieldStart(int field) {
    return start + type.fieldStart(field);
  }
}
