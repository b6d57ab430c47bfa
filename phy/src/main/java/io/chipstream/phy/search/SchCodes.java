package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Sch;
import io.chipstream.phy.air.SyncBurst;
import io.chipstream.phy.air.SyncSetup;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The SCH: the primary code gives the slot timing, and the secondary codes all the rest. */
final class SchCodes extends SyncCodes {
  static final int SECOND_SLOT_CHIPS = Sch.SECOND_SLOT * FrameStructure.SLOTS_16.slotChips();

  private final Sch sch;
  private final SecondaryReader reader;

  SchCodes(Sch sch) {
    this.sch = sch;
    this.reader = new SecondaryReader(sch);
  }

  @Override
  Scan scan() {
    return new Scan(
        List.of(sch.primary()), 0, Sch.CHIPS / 4, 512, OptionalInt.of(SECOND_SLOT_CHIPS), 200);
  }

  @Override
  List<Integer> groups(SyncScan.Peak peak, FilteredGrid grid, ChipMath math) {
    return reader.groups(peak.track(), grid, math);
  }

  @Override
  int offset(int group) {
    return sch.offsetChips(group) - BurstType.TYPE_1.midambleStart();
  }

  @Override
  List<SyncPattern> makePatterns(int group) {
    int frames = SecondaryReader.cycleFrames(sch);
    List<SyncPattern> patterns = new ArrayList<>();
    List<ComplexBuffer> bursts = new ArrayList<>();
    for (SyncSetup setup : SecondaryReader.setups(sch)) {
      List<List<SyncBurst>> sent =
          IntStream.range(0, frames).mapToObj(frame -> sch.bursts(group, setup, frame)).toList();
      int first = bursts.size();
      sent.forEach(frame -> frame.forEach(burst -> bursts.add(burst.chips())));
      int rivals =
          sch.lastCase() * frames * (setup.schCase() == 3 ? SecondaryReader.BIT_VALUES : 1);
      for (int shift = 0; shift < frames; shift++) {
        patterns.add(
            new SyncPattern(
                shift, setup, StrictMath.log(rivals), slots(sent, shift, bursts, first)));
      }
    }
    return patterns;
  }

  /** What is sent stands in {@code bursts} from {@code first} on, frame by frame. */
  private static List<SyncPattern.Slot> slots(
      List<List<SyncBurst>> sent, int shift, List<ComplexBuffer> bursts, int first) {
    List<SyncPattern.Slot> slots = new ArrayList<>();
    for (int slot = 0; slot < sent.get(0).size(); slot++) {
      int[] cycle = new int[sent.size()];
      for (int frame = 0; frame < cycle.length; frame++) {
        cycle[frame] = first + (frame + shift) % cycle.length * sent.get(0).size() + slot;
      }
      int offset = sent.get(0).get(slot).start() - BurstType.TYPE_1.midambleStart();
      slots.add(new SyncPattern.Slot(offset, bursts, cycle));
    }
    return slots;
  }
}
