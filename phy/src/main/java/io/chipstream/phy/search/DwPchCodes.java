package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.air.DwPch;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.SyncScheme;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The low rate's sync: the SYNC-DL names the group, and its phases give the 20 ms timing. */
final class DwPchCodes extends SyncCodes {
  private static final int QUADRUPLE = DwPch.S1.size();

  /** S1 and S2 may follow each other in any order that repeats after this many quadruples. */
  private static final int QUADRUPLES = 4;

  private static final int MIXES = 1 << QUADRUPLES;

  @Override
  Scan scan() {
    List<byte[]> codes =
        IntStream.range(0, SyncScheme.CODE_GROUPS).mapToObj(CodeTables.SYNC_DL::code).toList();
    return new Scan(codes, Math.PI / 2, DwPch.CHIPS / 2, 128, OptionalInt.empty(), 600);
  }

  @Override
  List<Integer> groups(SyncScan.Peak peak, FilteredGrid grid, ChipMath math) {
    return List.of(peak.code());
  }

  @Override
  int offset(int group) {
    return FrameStructure.SYNC_DL_CHIP - BurstType.LOW_RATE.midambleStart();
  }

  @Override
  List<SyncPattern> makePatterns(int group) {
    List<Integer> phases = Stream.concat(DwPch.S1.stream(), DwPch.S2.stream()).distinct().toList();
    List<ComplexBuffer> bursts = phases.stream().map(degrees -> syncDl(group, degrees)).toList();
    List<SyncPattern> patterns = new ArrayList<>();
    for (int mix = 0; mix < MIXES; mix++) {
      for (int shift = 0; shift < QUADRUPLE; shift++) {
        int[] cycle = new int[QUADRUPLE * QUADRUPLES];
        for (int subframe = shift; subframe < shift + cycle.length; subframe++) {
          boolean s2 = (mix >> (subframe / QUADRUPLE % QUADRUPLES) & 1) == 1;
          int degrees = (s2 ? DwPch.S2 : DwPch.S1).get(subframe % QUADRUPLE);
          cycle[subframe - shift] = phases.indexOf(degrees);
        }
        SyncPattern.Slot slot = new SyncPattern.Slot(offset(group), bursts, cycle);
        double penalty = -StrictMath.log(prior(mix) / QUADRUPLE);
        patterns.add(new SyncPattern(shift, null, penalty, List.of(slot)));
      }
    }
    return patterns;
  }

  private static ComplexBuffer syncDl(int group, int degrees) {
    ComplexBuffer chips = DwPch.syncDl(group);
    chips.rotate(Math.toRadians(degrees));
    return chips;
  }

  /** S1 throughout is the rule; S2 throughout, and all other mixes together, are exceptions. */
  private static double prior(int mix) {
    if (mix == 0) {
      return 0.8;
    }
    return mix == MIXES - 1 ? 0.1 : 0.1 / (MIXES - 2);
  }
}
