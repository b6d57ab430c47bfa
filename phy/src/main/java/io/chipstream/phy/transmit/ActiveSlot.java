package io.chipstream.phy.transmit;

import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.coding.ChannelBits;
import io.chipstream.phy.transmit.SlotPlan.PlannedBurst;
import java.util.ArrayList;
import java.util.List;

/**
 * The bursts that go out in one slot of one frame.
 *
 * @param type the layout that covers them all: type 1 where types 1 and 3 share the slot
 */
record ActiveSlot(int start, BurstType type, List<PlannedBurst> bursts) {
  static List<ActiveSlot> of(List<SlotPlan> plans, List<ChannelBits> bits) {
    List<ActiveSlot> slots = new ArrayList<>(plans.size());
    for (SlotPlan plan : plans) {
      List<PlannedBurst> sending = new ArrayList<>(plan.bursts().size());
      BurstType longest = null;
      for (PlannedBurst planned : plan.bursts()) {
        if (bits.get(planned.channel()).sending().get(planned.place())) {
          sending.add(planned);
          BurstType type = planned.burst().type();
          longest = longest == null || type.fieldChips(1) > longest.fieldChips(1) ? type : longest;
        }
      }
      if (longest != null) {
        slots.add(new ActiveSlot(plan.start(), longest, sending));
      }
    }
    return slots;
  }

  /** The chip of the frame at which data field 0 or 1 starts. */
  int fieldStart(int field) {
    return start + type.fieldStart(field);
  }
}
