package io.chipstream.phy.air;

import io.chipstream.phy.ComplexBuffer;
import java.util.List;
import java.util.OptionalInt;

/**
 * The codes of a cell, which its terminals share.
 *
 * @param cellParameter 0 to 127
 * @param midambles K: at low rate 2, 4 .. 16, else 8 or 16
 */
public record CellSetup(
    AirInterface air, CodeTables tables, int cellParameter, int midambles, SyncSetup sync) {
  public static final int CELL_PARAMETERS = 128;
  public static final int CELLS_PER_GROUP = 4;

  /** K in the beacon's slot, whatever the cell's (recalled). */
  private static final int BEACON_SLOT_MIDAMBLES = 8;

  /** A cell with the built-in tables and every default. */
  public static CellSetup of(AirInterface air, int cellParameter) {
    return new CellSetup(air, CodeTables.BUILT_IN, cellParameter, 8, SyncSetup.DEFAULT);
  }

  public int codeGroup() {
    return cellParameter / CELLS_PER_GROUP;
  }

  public int beaconSlot() {
    return sync.slot();
  }

  /** The P-CCPCH, with each code at {@code powerDbm}. */
  public PhysicalChannel beacon(double powerDbm) {
    return new PhysicalChannel(
        List.of(beaconSlot()),
        air.frame().isLowRate() ? List.of(1, 2) : List.of(1),
        OvsfCode.MAX_SPREADING_FACTOR,
        air.frame().defaultBurstType(),
        OptionalInt.of(1),
        powerDbm);
  }

  /** The midambles that bursts of one type have in a slot. */
  public MidambleShifts midambleShifts(int slot, BurstType type) {
    int count = slot == beaconSlot() ? BEACON_SLOT_MIDAMBLES : midambles;
    return new MidambleShifts(type, type == BurstType.TYPE_2 ? 3 * count / 8 : count);
  }

  /**
   * A frame's turned basic midamble, repeated for long enough that every m(k) is the run of it from
   * {@link MidambleShifts#shift}.
   */
  public ComplexBuffer periodicMidamble(BurstType type, long frame) {
    byte[] basic = tables.basicMidambles(type).code(air.codeNumber(cellParameter, frame));
    return Sequences.turned(basic, type.basicMidambleChips() + type.midambleChips());
  }

  /** The first chips of what multiplies a frame's data fields: j^(n+1) v[n mod 16]. */
  public ComplexBuffer scrambling(long frame, int chips) {
    byte[] code = CodeTables.SCRAMBLING.code(air.codeNumber(cellParameter, frame));
    return Sequences.turned(code, chips);
  }

  /** One of the group's eight SYNC-UL codes (their numbers are recalled). */
  public ComplexBuffer syncUl(int choice) {
    CodeTable table = tables.get(CodeTables.Replaceable.SYNC_UL);
    return Sequences.turned(table.code(8 * codeGroup() + choice), table.length());
  }
}
