package io.chipstream.scenario;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Sch;
import io.chipstream.phy.air.SyncSetup;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.coding.Payload;
import io.chipstream.phy.coding.RawPayload;
import io.chipstream.phy.coding.Service;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Placement;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a cell. */
final class CellReader {
  private static final int LAST_SLOT = FrameStructure.SLOTS_16.slots() - 1;

  static final Key<Double> SYNC_POWER =
      Key.of("power_dbm", Quantities.POWER_DBM, 0, "The whole SCH's power, or the SYNC-DL's.");
  private static final Key<Integer> CASE =
      Key.of("case", Types.integer(1, 3), 2, "1: in slot k. 2 and 3: in slots k and k + 8.");
  private static final Key<Integer> SLOT =
      Key.of("slot", Types.integer(0, LAST_SLOT), 0, "k, which is also the beacon's slot.");
  static final Key<Integer> BITS =
      Key.of("bits", Types.integer(0, 7), 0, "The three SCH bits of case 3.");

  static final Key<Double> BEACON_POWER =
      Key.of("power_dbm", Quantities.POWER_DBM, 0, "The power of each of its codes.");
  static final Key<Fill> BEACON_FILL =
      Key.of("fill", ChannelReader.FILL_TYPE, "random", "What goes out when no block came.");
  static final Key<Service> BEACON_SERVICE =
      Key.optional(
          "service",
          Types.keyword(List.of(Service.BCH), Service::key),
          "Codes it as the BCH. Left out: it is a raw channel.");

  private static final Key<Boolean> ENABLED =
      Key.of("enabled", Types.flag(), true, "False on a secondary carrier, which sends none.");

  static final Key<Integer> PARAMETER =
      Key.required(
          "cell_parameter",
          Types.integer(0, CellSetup.CELL_PARAMETERS - 1),
          "Picks its scrambling code, midambles and code group. Distant cells may share one.");
  static final Key<Double> OFFSET =
      Key.of(
          "offset_chips",
          Types.number(0, 2 * FrameStructure.SLOTS_16.chips()),
          0,
          "Its frames start this much later, up to two frames.");
  static final Key<Integer> MIDAMBLES =
      Key.of(
          "midambles",
          Types.oneOf(2, 4, 6, 8, 10, 12, 14, 16),
          8,
          "K, the midambles in a slot: 8 or 16, or at low rate any even number.");
  static final Key<Section> SYNC =
      Key.of(
          "sync",
          Shape.of(SYNC_POWER, CASE, SLOT, BITS, ENABLED).orOnly(ENABLED),
          Map.of(),
          "The SCH, or at low rate the DwPCH, which takes only power_dbm.");
  static final Key<Section> BEACON =
      Key.of(
          "beacon",
          Shape.of(BEACON_POWER, BEACON_FILL, BEACON_SERVICE, ENABLED).orOnly(ENABLED),
          Map.of(),
          "The P-CCPCH.");

  /** What a layout's template takes. */
  static final Shape TEMPLATE =
      Shape.of(Carriers.KEY, OFFSET, MIDAMBLES, SYNC, BEACON, ChannelReader.KEY, ArrayReader.KEY)
          .and(PlaceReader.MAST);

  static final Shape SHAPE = Shape.of(Ids.ID, PARAMETER).and(TEMPLATE).and(PlaceReader.SHAPE);

  private CellReader() {}

  static Station read(String id, Section section, Band band) {
    return read(
        id, section.find(PARAMETER).orElse(0), PlaceReader.placement(section), section, band);
  }

  static Station read(
      String id, int parameter, Optional<Placement> placement, Section section, Band band) {
    Optional<SyncSetup> sync = Unusable.attempt(() -> sync(section, band.air()));
    CellSetup cell =
        new CellSetup(
            band.air(),
            band.tables(),
            parameter,
            midambles(section, band.frame()),
            sync.orElse(SyncSetup.DEFAULT));
    ListedChannel beacon = beacon(section, cell);
    List<ListedChannel> channels = ChannelReader.ofCell(section, cell, beacon);
    boolean whole = sync.isPresent() && ChannelReader.allUsable(section, channels);
    section
        .get(BEACON)
        .forbidUnless(
            ENABLED, "the cell sends no beacon", BEACON_POWER, BEACON_FILL, BEACON_SERVICE);
    if (sync.isPresent() && section.get(BEACON).get(ENABLED)) {
      // Otherwise its slot is not known, and nothing can be said to clash with it.
      channels.add(0, beacon);
    }
    int mostOffset = 2 * band.frame().chips();
    if (section.get(OFFSET) > mostOffset) {
      section.fault(OFFSET, "a cell starts at most two frames late; allowed: 0 to " + mostOffset);
    }
    return new Station(
        id,
        id,
        cell,
        true,
        channels,
        whole,
        section.get(OFFSET),
        Carriers.hz(section, band),
        placement,
        ArrayReader.ofCell(section, 0),
        Optional.of(section));
  }

  /** A faulty K reads as the largest, which rules out no channel's midamble. */
  private static int midambles(Section section, FrameStructure frame) {
    int count = section.get(MIDAMBLES);
    if (!frame.isLowRate() && count % 8 != 0) {
      section.fault(MIDAMBLES, "K = " + count + " exists only at low rate; allowed: 8, 16");
      return 16;
    }
    return section.isFaulty(MIDAMBLES) ? 16 : count;
  }

  private static SyncSetup sync(Section cell, AirInterface air) {
    Section sync = cell.get(SYNC);
    sync.forbidUnless(ENABLED, "the cell sends no sync", SYNC_POWER, BITS);
    double powerDbm = sync.get(ENABLED) ? sync.get(SYNC_POWER) : Double.NEGATIVE_INFINITY;
    if (!(air.sync() instanceof Sch sch)) {
      sync.forbid("the low rate has a DwPCH, which takes only power_dbm", CASE, SLOT, BITS);
      return new SyncSetup(powerDbm, SyncSetup.DEFAULT.schCase(), 0, 0);
    }
    cell.requireSound(SYNC);
    sync.requireSound(CASE, SLOT);
    int schCase = sync.get(CASE);
    if (schCase > sch.lastCase()) {
      sync.fault(CASE, air + " has no SCH case " + schCase + "; allowed: 1, 2");
    }
    if (schCase != 3 && sync.get(BITS) != 0) {
      sync.fault(BITS, "only case 3 carries SCH bits; allowed in case " + schCase + ": 0");
    }
    int last = air.frame().slots() - 1 - (schCase == 1 ? 0 : Sch.SECOND_SLOT);
    if (sync.get(SLOT) > last) {
      String slot = schCase == 1 ? "slot k" : "in cases 2 and 3 slot k + 8";
      throw sync.unusable(SLOT, slot + " must exist; allowed: 0 to " + last);
    }
    return new SyncSetup(powerDbm, schCase, sync.get(SLOT), sync.get(BITS));
  }

  private static ListedChannel beacon(Section section, CellSetup cell) {
    Section beacon = section.get(BEACON);
    Payload payload =
        beacon
            .find(BEACON_SERVICE)
            .<Payload>map(service -> service.payload(ChannelSetup.BEACON_ID, cell.air().frame()))
            .orElse(new RawPayload());
    ChannelSetup setup =
        ChannelSetup.beacon(cell, beacon.get(BEACON_POWER), payload, beacon.get(BEACON_FILL));
    return new ListedChannel(setup, section.has(BEACON) ? beacon : section, Optional.empty());
  }
}
