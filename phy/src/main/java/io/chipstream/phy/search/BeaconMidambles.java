package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.CodeTable;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.air.MidambleShifts;
import io.chipstream.phy.air.Sequences;
import org.jspecify.annotations.Nullable;

/** The midambles of the beacon's slot, for every code number. One thread uses it. */
final class BeaconMidambles {
  /** The angle by which each chip of a midamble is turned from the one before. */
  static final double TURN = Math.PI / 2;

  private final CodeTable basic;
  private final MidambleShifts shifts;
  private final @Nullable ComplexBuffer[][] made;

  BeaconMidambles(AirInterface air, CodeTables tables) {
    CellSetup anyCell = CellSetup.of(air, 0);
    shifts = anyCell.midambleShifts(anyCell.beaconSlot(), air.frame().defaultBurstType());
    basic = tables.basicMidambles(shifts.type());
    made = new ComplexBuffer[basic.size()][shifts.count()];
  }

  MidambleShifts shifts() {
    return shifts;
  }

  /** The chips of m(k), which the caller must not change. */
  ComplexBuffer chips(int code, int k) {
    ComplexBuffer chips = made[code][k - 1];
    if (chips == null) {
      chips = new ComplexBuffer(shifts.type().midambleChips());
      Sequences.turned(basic.code(code), shifts.shift(k) + chips.length())
          .copyTo(shifts.shift(k), chips, 0, chips.length());
      made[code][k - 1] = chips;
    }
    return chips;
  }

  /** The chips of m(k) before they are turned. */
  byte[] signs(int code, int k) {
    byte[] period = basic.code(code);
    byte[] signs = new byte[shifts.type().midambleChips()];
    int shift = shifts.shift(k);
    for (int i = 0; i < signs.length; i++) {
      signs[i] = period[(i + shift) % period.length];
    }
    return signs;
  }
}
