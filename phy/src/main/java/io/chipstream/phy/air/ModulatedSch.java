package io.chipstream.phy.air;

import java.util.ArrayList;
import java.util.List;

/** An SCH whose three secondary codes carry the group in their choice and their phases. */
public final class ModulatedSch extends Sch {
  private static final byte[] Z =
      Sequences.nested(
          Sequences.ofSigns("+++-++--+-+-----"), Sequences.ofSigns("++++++---+-+-++-"));
  private static final int[][] DRAFT_SETS = TableResource.numbers("code-sets.txt");
  private static final int[][] PUBLISHED_SETS = {{1, 3, 5}, {10, 13, 14}, {0, 6, 12}, {4, 8, 15}};

  /** For each family, which of a set's codes A, B and C go first, second and third. */
  private static final int[][] FAMILY_ORDER = {{0, 1, 2}, {0, 1, 2}, {0, 2, 1}, {1, 2, 0}};

  /** The text of TS 25.223 that a scheme follows. */
  enum Edition {
    /** V2.2.1 to V2.3.0: in case 3 the group picks the set, and the bits pick the pattern. */
    V2_3,
    /** V3.0.0 with CR 004: case 3 extends case 2 to further sets. */
    V3_1,
    /** As published. Its sets, offsets and frame parity are recalled. */
    PUBLISHED
  }

  private final Edition edition;
  private final boolean published;

  ModulatedSch(Edition edition) {
    super("+++--+--+++-+-++", "++++++--+-+-+--+");
    this.edition = edition;
    this.published = edition == Edition.PUBLISHED;
  }

  @Override
  public int secondaryCount() {
    return 16;
  }

  @Override
  public byte[] secondary(int number) {
    return Sequences.timesHadamard(Z, 16 * number);
  }

  @Override
  public int lastCase() {
    return published ? 2 : 3;
  }

  @Override
  public int offsetChips(int group) {
    return published ? 48 * group + (group < 16 ? 0 : 720) : DRAFT_OFFSET_STEP * group;
  }

  @Override
  public double phaseRadians() {
    return published ? Math.PI / 4 : 0;
  }

  @Override
  public List<Secondary> secondaries(int group, SyncSetup setup, long frame, boolean secondSlot) {
    boolean frameTwo = (frame & 1) == (published ? 0 : 1);
    if (setup.schCase() == 1) {
      return codes(group / 16, group % 16 / 4, group % 4 >= 2, group % 2 == 1, frameTwo);
    }
    int bits = setup.schCase() == 3 ? setup.bits() : 0;
    boolean groupIsSet = setup.schCase() == 3 && edition == Edition.V2_3;
    int set = groupIsSet ? group : 4 * bits + group / 8;
    int pattern = groupIsSet ? bits : group % 8;
    return codes(set, pattern / 2, frameTwo, (pattern % 2 == 1) != frameTwo, secondSlot);
  }

  private List<Secondary> codes(int set, int family, boolean... negated) {
    int[] numbers = (published ? PUBLISHED_SETS : DRAFT_SETS)[set];
    List<Secondary> codes = new ArrayList<>();
    for (int place = 0; place < 3; place++) {
      int turns = (family > 0 && place < 2 ? 1 : 0) + (negated[place] ? 2 : 0);
      codes.add(new Secondary(numbers[FAMILY_ORDER[family][place]], turns));
    }
    return codes;
  }
}
