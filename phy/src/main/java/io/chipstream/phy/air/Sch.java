package io.chipstream.phy.air;

import io.chipstream.phy.ComplexBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The synchronisation channel of the 3.84 and 4.096 Mcps options (TS 25.223, clause 7): a primary
 * code at half the power, and secondary codes that share the other half (recalled).
 */
public abstract sealed class Sch implements SyncScheme permits ModulatedSch, CommaFreeSch {
  public static final int CHIPS = 256;

  /** Cases 2 and 3 repeat the SCH this many slots after slot k. */
  public static final int SECOND_SLOT = 8;

  /** The drafts' step between the offsets of neighbouring groups (recalled). */
  static final int DRAFT_OFFSET_STEP = 71;

  private final byte[] outer;
  private final byte[] inner;

  /** Secondary code {@code number}, multiplied by j to the power {@code quarterTurns}. */
  public record Secondary(int number, int quarterTurns) {}

  Sch(String outer, String inner) {
    this.outer = Sequences.ofSigns(outer);
    this.inner = Sequences.ofSigns(inner);
  }

  public final byte[] primary() {
    return Sequences.nested(outer, inner);
  }

  /** How many secondary codes there are. They are numbered from 0 here. */
  public abstract int secondaryCount();

  public abstract byte[] secondary(int number);

  /** The cases run from 1 to this. */
  public abstract int lastCase();

  /** t, how many chips into its slot a group's SCH starts. */
  public abstract int offsetChips(int group);

  /** The phase of the whole SCH. */
  public abstract double phaseRadians();

  /** The secondary codes of slot k, or of slot k + 8 if {@code secondSlot}. */
  public abstract List<Secondary> secondaries(
      int group, SyncSetup setup, long frame, boolean secondSlot);

  /** The slots that carry the SCH. */
  public static List<Integer> slots(SyncSetup setup) {
    return setup.schCase() == 1
        ? List.of(setup.slot())
        : List.of(setup.slot(), setup.slot() + SECOND_SLOT);
  }

  @Override
  public final List<SyncBurst> bursts(int group, SyncSetup setup, long frame) {
    List<SyncBurst> bursts = new ArrayList<>();
    for (int slot : slots(setup)) {
      ComplexBuffer chips = new ComplexBuffer(CHIPS);
      add(chips, primary(), 0, Math.sqrt(0.5));
      List<Secondary> secondaries = secondaries(group, setup, frame, slot != setup.slot());
      for (Secondary code : secondaries) {
        double amplitude = Math.sqrt(0.5 / secondaries.size());
        add(chips, secondary(code.number()), code.quarterTurns(), amplitude);
      }
      chips.rotate(phaseRadians());
      int start = FrameStructure.SLOTS_16.slotStart(0, slot) + offsetChips(group);
      bursts.add(new SyncBurst(start, chips));
    }
    return bursts;
  }

  private static void add(ComplexBuffer chips, byte[] code, int quarterTurns, double amplitude) {
    for (int i = 0; i < CHIPS; i++) {
      chips.re()[i] += (float) (amplitude * code[i] * Sequences.cos(quarterTurns));
      chips.im()[i] += (float) (amplitude * code[i] * Sequences.sin(quarterTurns));
    }
  }
}
