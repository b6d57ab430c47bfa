package io.chipstream.scenario;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.transmit.ChannelSetup;
import java.util.ArrayList;
import java.util.List;

/** When a channel's codes are on the air in a frame, with every transport channel full. */
record Airtime(List<Airtime.Slot> slots) {
  /** Some codes, or a sync as one, during some chips of a frame. */
  record Slot(int subframe, int start, int chips, int codes) {
    /** The share of this that another covers, when that comes {@code lag} chips late. */
    double coveredBy(Slot other, double lag) {
      double from = Math.max(start, other.start + lag);
      return Math.max(0, Math.min(start + chips, other.start + other.chips + lag) - from) / chips;
    }
  }

  static Airtime of(ChannelSetup channel, CellSetup cell) {
    PhysicalChannel physical = channel.physical();
    FrameStructure frame = cell.air().frame();
    int chips = physical.burstType().fieldStart(1) + physical.burstType().fieldChips(1);
    int perSlot = physical.codes().size();
    int used =
        channel.payload() instanceof CodedPayload coded
            ? coded.codesWhenFull(cell, physical)
            : perSlot * physical.slots().size();
    List<Slot> slots = new ArrayList<>();
    for (int subframe = 0; subframe < frame.subframes(); subframe++) {
      for (int i = 0; i * perSlot < used; i++) {
        slots.add(
            new Slot(
                subframe,
                frame.slotStart(subframe, physical.slots().get(i)),
                chips,
                Math.min(perSlot, used - i * perSlot)));
      }
    }
    return new Airtime(slots);
  }

  /** A cell's sync lies at the same chips of every frame. */
  static Airtime ofSync(CellSetup cell) {
    return new Airtime(
        cell.air().sync().bursts(cell.codeGroup(), cell.sync(), 0).stream()
            .map(burst -> new Slot(0, burst.start(), burst.chips().length(), 1))
            .toList());
  }
}
