package io.chipstream.phy.air;

import io.chipstream.phy.ComplexBuffer;
import java.util.ArrayList;
import java.util.List;

/** The downlink pilot of the low rate (TS 25.223, clause 8). */
public final class DwPch implements SyncScheme {
  public static final int CHIPS = 64;

  /** The phases in degrees, from an even frame's first sub-frame, that say "a P-CCPCH follows". */
  public static final List<Integer> S1 = List.of(135, 45, 225, 135);

  /** The phases that say "none follows". Never sent here, but a searcher can meet them. */
  public static final List<Integer> S2 = List.of(315, 225, 315, 45);

  DwPch() {}

  /** A group's SYNC-DL at a phase of zero. The direction of its turn is recalled. */
  public static ComplexBuffer syncDl(int group) {
    return Sequences.turned(CodeTables.SYNC_DL.code(group), CHIPS);
  }

  @Override
  public List<SyncBurst> bursts(int group, SyncSetup setup, long frame) {
    FrameStructure structure = FrameStructure.LOW_RATE;
    List<SyncBurst> bursts = new ArrayList<>();
    for (int subframe = 0; subframe < structure.subframes(); subframe++) {
      ComplexBuffer chips = syncDl(group);
      chips.rotate(Math.toRadians(S1.get((int) (frame & 1) * 2 + subframe)));
      int start = subframe * structure.subframeChips() + FrameStructure.SYNC_DL_CHIP;
      bursts.add(new SyncBurst(start, chips));
    }
    return bursts;
  }
}
