package io.chipstream.phy.transmit;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.SyncBurst;
import io.chipstream.phy.air.SyncScheme;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A cell's codes as chips, each made when first needed and then kept. */
final class CellChips {
  private static final int LONGEST_FIELD = BurstType.TYPE_2.fieldChips(0);

  private final CellSetup cell;
  private final Map<Integer, ComplexBuffer> scrambling = new HashMap<>();
  private final Map<Integer, ComplexBuffer> midambles = new HashMap<>();
  private final Map<Integer, List<SyncBurst>> sync = new HashMap<>();

  CellChips(CellSetup cell) {
    this.cell = cell;
  }

  ComplexBuffer scrambling(long frame) {
    return scrambling.computeIfAbsent(
        (int) (frame & 1), parity -> cell.scrambling(parity, LONGEST_FIELD));
  }

  ComplexBuffer periodicMidamble(BurstType type, long frame) {
    return midambles.computeIfAbsent(
        2 * type.basicMidambleChips() + (int) (frame & 1),
        key -> cell.periodicMidamble(type, frame));
  }

  List<SyncBurst> sync(long frame) {
    return sync.computeIfAbsent(
        (int) (frame % SyncScheme.PERIOD_FRAMES),
        place -> cell.air().sync().bursts(cell.codeGroup(), cell.sync(), place));
  }
}
