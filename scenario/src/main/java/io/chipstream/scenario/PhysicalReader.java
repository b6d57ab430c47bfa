package io.chipstream.scenario;

import io.chipstream.input.Spelling;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads a channel's slots, codes, burst and midamble, by the rules of its kind (TS 25.221). */
final class PhysicalReader {
  private static final int WIDEST = OvsfCode.MAX_SPREADING_FACTOR;
  private static final int MOST_SLOTS = FrameStructure.SLOTS_16.slots();

  static final Type<List<Integer>> SLOTS_TYPE =
      Types.integer(0, MOST_SLOTS - 1).distinctList(1, MOST_SLOTS);
  static final Key<List<Integer>> SLOTS =
      Key.optional("slots", SLOTS_TYPE, "Its slots, from 0. Required, except in an UpPCH.");
  static final Key<List<Integer>> CODES =
      Key.optional(
          "codes",
          Types.integer(1, WIDEST).distinctList(1, WIDEST),
          "Its OVSF codes in each slot, from 1. Required, except in an UpPCH.");
  private static final Key<Integer> SPREADING =
      Key.of("spreading_factor", Types.oneOf(1, 2, 4, 8, 16), 16, "Q, the chips in a symbol.");
  static final Key<Integer> BURST =
      Key.optional(
          "burst_type", Types.integer(1, 3), "Not at low rate. Left out: 1, or 3 in a PRACH.");
  static final Key<List<Integer>> MIDAMBLE =
      Key.optional(
          "midamble",
          Types.integer(1, 16).oneOrList(WIDEST),
          "The k of the midamble on all its codes, or one for each. Left out: by code, or a free one.");
  static final Key<Boolean> BY_MIDAMBLE =
      Key.of(
          "signalled_by_midamble",
          Types.flag(),
          false,
          "A PDSCH that its user knows by the midamble. It has its slots to itself.");
  private static final Key<Double> POWER =
      Key.of("power_dbm", Quantities.POWER_DBM, 0, "The power of each code. Not in a PICH.");

  static final Type<Modulation> MODULATIONS =
      Types.keyword(List.of(Modulation.values()), Modulation::key);
  static final Key<Modulation> MODULATION =
      Key.of(
          "modulation", MODULATIONS, "qpsk", "Other than QPSK only on a raw channel of tdd-1.28.");
  static final Shape SHAPE =
      Shape.of(SLOTS, CODES, SPREADING, MODULATION, BURST, MIDAMBLE, BY_MIDAMBLE, POWER);

  private final Section section;
  private final ChannelKind kind;
  private final CellSetup cell;
  private final FrameStructure frame;
  private final boolean uplink;

  PhysicalReader(Section section, ChannelKind kind, CellSetup cell, boolean uplink) {
    this.section = section;
    this.kind = kind;
    this.cell = cell;
    this.frame = cell.air().frame();
    this.uplink = uplink;
  }

  PhysicalChannel read(double beaconDbm) {
    checkSignalling();
    if (kind == ChannelKind.UPPCH) {
      section.forbid("an UpPCH has no burst", SLOTS, CODES, SPREADING, MODULATION, BURST, MIDAMBLE);
      return new PhysicalChannel(
          List.of(),
          List.of(),
          WIDEST,
          BurstType.LOW_RATE,
          OptionalInt.empty(),
          section.get(POWER));
    }
    if (kind == ChannelKind.PICH) {
      section.forbid("each code of a PICH has the beacon's power", POWER);
    }
    Optional<List<Integer>> slots = Unusable.attempt(this::slots);
    Optional<List<Integer>> codes = Unusable.attempt(this::codes);
    BurstType type = burstType();
    List<Integer> midambles = midambles(slots.orElseThrow(Unusable::new), type);
    return new PhysicalChannel(
        slots.orElseThrow(),
        codes.orElseThrow(Unusable::new),
        section.get(SPREADING),
        type,
        byCode(midambles, codes.orElseThrow()),
        kind == ChannelKind.PICH ? beaconDbm : section.get(POWER),
        modulation());
  }

  private Modulation modulation() {
    if (kind == ChannelKind.HS_PDSCH) {
      section.forbid("an hs-pdsch has it under high_speed", MODULATION);
      return HighSpeedReader.modulation(section);
    }
    boolean raw =
        kind != ChannelKind.PICH
            && !section.has(PayloadReader.TRANSPORT)
            && !section.has(PayloadReader.SERVICE);
    if (section.changes(MODULATION) && !(raw && HighSpeedReader.existsIn(cell.air()))) {
      throw section.unusable(
          MODULATION, "only a raw channel of tdd-1.28 has a choice; allowed: qpsk");
    }
    return section.get(MODULATION);
  }

  private void checkSignalling() {
    if (section.get(BY_MIDAMBLE) && kind != ChannelKind.PDSCH) {
      throw section.unusable(BY_MIDAMBLE, "only a pdsch may be signalled by its midamble");
    }
    if (section.get(BY_MIDAMBLE) && !section.has(MIDAMBLE)) {
      section.fault(BY_MIDAMBLE, "needs the key midamble, which is that of its user");
    }
  }

  private List<Integer> slots() {
    List<Integer> slots = section.get(SLOTS);
    int last = Collections.max(slots);
    if (last >= frame.slots()) {
      throw section.unusable(
          SLOTS, cell.air() + " has no slot " + last + "; allowed: 0 to " + (frame.slots() - 1));
    }
    if (frame.isLowRate() && slots.contains(uplink ? 0 : 1)) {
      throw section.unusable(
          SLOTS,
          uplink
              ? "at low rate slot 0 is always downlink; allowed: 1 to 6"
              : "at low rate slot 1 is always uplink; allowed: 0, and 2 to 6");
    }
    if (kind == ChannelKind.HS_PDSCH && slots.contains(0)) {
      throw section.unusable(SLOTS, "an hs-pdsch does not use slot 0; allowed: 2 to 6");
    }
    if (kind == ChannelKind.PICH && slots.size() > 1) {
      throw section.unusable(SLOTS, "a PICH lies in one slot, not " + slots.size());
    }
    return slots;
  }

  private List<Integer> codes() {
    List<Integer> codes = section.get(CODES);
    section.requireSound(SPREADING);
    int factor = section.get(SPREADING);
    checkSpreadingFactor(factor);
    int last = Collections.max(codes);
    if (last > factor) {
      throw section.unusable(
          CODES,
          "spreading factor " + factor + " has no code " + last + "; allowed: 1 to " + factor);
    }
    checkCodeCount(codes.size());
    if (kind == ChannelKind.HS_PDSCH && last - Collections.min(codes) >= codes.size()) {
      throw section.unusable(CODES, "an hs-pdsch has a run of codes, with no gap");
    }
    return codes;
  }

  private void checkSpreadingFactor(int factor) {
    List<Integer> allowed = spreadingFactors();
    if (!allowed.contains(factor)) {
      String who = kind == ChannelKind.DPCH ? "the downlink" : "a " + kind.key();
      throw section.unusable(
          SPREADING,
          "%s of %s cannot use spreading factor %s; allowed: %s"
              .formatted(who, cell.air(), factor, Spelling.list(allowed)));
    }
  }

  private List<Integer> spreadingFactors() {
    AirInterface air = cell.air();
    return switch (kind) {
      case P_CCPCH, S_CCPCH, FPACH, PICH, UPPCH -> List.of(16);
      case HS_PDSCH -> List.of(1, 16);
      case PRACH ->
          air.has(AirInterface.Trait.PRACH_SPREADING_FACTOR_4) ? List.of(4, 8, 16) : List.of(8, 16);
      case DPCH, PDSCH, PUSCH ->
          uplink || air.has(AirInterface.Trait.ANY_DOWNLINK_SPREADING_FACTOR)
              ? List.of(1, 2, 4, 8, 16)
              : List.of(1, 16);
    };
  }

  private void checkCodeCount(int count) {
    if (kind == ChannelKind.PICH && count != (frame.isLowRate() ? 2 : 1)) {
      String rule = frame.isLowRate() ? "at low rate a PICH has two codes" : "a PICH has one code";
      throw section.unusable(CODES, rule + ", not " + count);
    }
    if (kind == ChannelKind.FPACH && count != 1) {
      section.fault(CODES, "an FPACH has one code, not " + count);
    }
    if (kind == ChannelKind.S_CCPCH && frame.isLowRate() && count % 2 != 0) {
      section.fault(CODES, "at low rate an S-CCPCH has its codes in pairs, not " + count);
    }
  }

  private BurstType burstType() {
    if (frame.isLowRate()) {
      section.forbid("the low rate has only one burst", BURST);
      return BurstType.LOW_RATE;
    }
    section.requireSound(BURST);
    int type = section.find(BURST).orElse(kind == ChannelKind.PRACH ? 3 : 1);
    if (kind == ChannelKind.PRACH && type != 3) {
      section.fault(BURST, "a PRACH uses burst type 3; allowed: 3");
    } else if (type == 3 && !uplink) {
      section.fault(BURST, "burst type 3 is for the uplink only; allowed: 1, 2");
    }
    return List.of(BurstType.TYPE_1, BurstType.TYPE_2, BurstType.TYPE_3).get(type - 1);
  }

  private List<Integer> midambles(List<Integer> slots, BurstType type) {
    List<Integer> midambles = section.find(MIDAMBLE).orElse(List.of());
    for (int slot : slots) {
      int count = cell.midambleShifts(slot, type).count();
      boolean besideBeacon = slot == cell.beaconSlot() && !uplink;
      int first = besideBeacon ? 3 : 1;
      for (int k : midambles) {
        if (k < first || k > count) {
          String rule =
              k > count
                  ? "this burst has K = " + count + " midambles in slot " + slot
                  : "m(1) and m(2) are kept for the beacon in slot " + slot;
          section.fault(MIDAMBLE, rule + "; allowed: " + first + " to " + count);
          return List.of();
        }
      }
    }
    return midambles;
  }

  private Map<Integer, Integer> byCode(List<Integer> midambles, List<Integer> codes) {
    Map<Integer, Integer> byCode = new HashMap<>();
    if (midambles.size() == 1 || midambles.size() == codes.size()) {
      for (int i = 0; i < codes.size(); i++) {
        byCode.put(codes.get(i), midambles.get(i % midambles.size()));
      }
    } else if (!midambles.isEmpty()) {
      section.fault(
          MIDAMBLE,
          "has %s entries; allowed: one for all codes, or one for each of the %s in codes"
              .formatted(midambles.size(), codes.size()));
    }
    return byCode;
  }
}
