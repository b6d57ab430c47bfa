package io.chipstream.phy.air;

import java.util.List;

/** The SCH of TS 25.223 V2.0.1: one secondary code a slot, from a comma-free sequence of eight. */
public final class CommaFreeSch extends Sch {
  private static final int[][] CASES_1_AND_2 = TableResource.numbers("comma-free-case-1-2.txt");
  private static final int[][] CASE_3 = TableResource.numbers("comma-free-case-3.txt");

  CommaFreeSch() {
    super("++--+-+-----+++-", "++----+-++-+++-+");
  }

  @Override
  public int secondaryCount() {
    return 17;
  }

  /** The draft's C({@code number} + 1). */
  @Override
  public byte[] secondary(int number) {
    return Sequences.timesHadamard(primary(), Integer.reverse(number + 1) >>> 24);
  }

  @Override
  public int lastCase() {
    return 3;
  }

  @Override
  public int offsetChips(int group) {
    return DRAFT_OFFSET_STEP * group;
  }

  @Override
  public double phaseRadians() {
    return 0;
  }

  @Override
  public List<Secondary> secondaries(int group, SyncSetup setup, long frame, boolean secondSlot) {
    int[] sequence = setup.schCase() == 3 ? CASE_3[8 * group + setup.bits()] : CASES_1_AND_2[group];
    long position = setup.schCase() == 1 ? frame : 2 * frame + (secondSlot ? 1 : 0);
    return List.of(new Secondary(sequence[Math.floorMod(position, sequence.length)] - 1, 0));
  }
}
