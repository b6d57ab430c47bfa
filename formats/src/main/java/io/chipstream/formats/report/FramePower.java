package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.studies.page.Figures;
import java.util.Arrays;

/** Power against time within a frame, and the slots to mark on it. */
final class FramePower {
  /** The finest steps. Twice each still divides every slot. */
  private static final int LOW_RATE_STEP_CHIPS = 16;

  private static final int STEP_CHIPS = 64;

  /** The silence before the SYNC-DL, and after a SYNC-UL. */
  private static final int PILOT_GUARD_CHIPS = 32;

  private static final int SYNC_DL_CHIPS = 64;
  private static final int SYNC_UL_CHIPS = 128;

  private FramePower() {}

  /** Every slot of a frame, and at low rate the two pilot slots of each sub-frame. */
  static ArrayNode slots(FrameStructure structure) {
    ArrayNode slots = Figures.array();
    for (int subframe = 0; subframe < structure.subframes(); subframe++) {
      for (int slot = 0; slot < structure.slots(); slot++) {
        add(slots, structure.slotStart(subframe, slot), structure.slotChips()).put("slot", slot);
      }
      if (structure.isLowRate()) {
        int start = subframe * structure.subframeChips();
        int down = start + FrameStructure.SYNC_DL_CHIP - PILOT_GUARD_CHIPS;
        add(slots, down, PILOT_GUARD_CHIPS + SYNC_DL_CHIPS).put("pilot", "DwPTS");
        add(slots, start + FrameStructure.SYNC_UL_CHIP, SYNC_UL_CHIPS + PILOT_GUARD_CHIPS)
            .put("pilot", "UpPTS");
      }
    }
    return slots;
  }

  private static ObjectNode add(ArrayNode slots, int start, int chips) {
    return slots.addObject().put("start", start).put("chips", chips);
  }

  static ObjectNode of(RecordedRun run, FrameChips chips) {
    FrameStructure structure = run.structure();
    int step =
        (structure.isLowRate() ? LOW_RATE_STEP_CHIPS : STEP_CHIPS) * run.detail().powerStep();
    double[] power = new double[structure.chips() / step];
    Arrays.setAll(power, i -> chips.power(i * step, step));
    ObjectNode node = Figures.object().put("frame", chips.frame()).put("step_chips", step);
    chips.timedBy().ifPresent(arrival -> node.put("timed_by", arrival.from().id()));
    return node.set("dbm", Figures.dbm(power));
  }
}
