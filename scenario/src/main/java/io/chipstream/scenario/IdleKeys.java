package io.chipstream.scenario;

import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Names the keys that the rest of a scenario leaves without effect, and what would give them one. A
 * key that only spells out its default is let be. {@link IdlePlaces} does the same for geometry,
 * and {@link LateKeys} for what lies after the run's end.
 */
final class IdleKeys {
  /** A delay under half of the step that delays are rounded to. */
  private static final double LOST_DELAY_CHIPS = 0.5 / SteadyRay.PER_CHIP;

  private IdleKeys() {}

  static void check(Section root, NetworkReader.Result read, Band band) {
    checkRun(root, read);
    checkTables(root.get(CodeTablesReader.KEY), read);
    checkSenders(root, read);
    read.stations().forEach(station -> station.channels().forEach(IdleKeys::checkChannel));
    read.listeners().stream()
        .filter(listener -> listener.isListed() || listener.base().isEmpty())
        .forEach(listener -> checkReceiver(listener.section()));
    for (Section link : root.get(LinkReader.KEY)) {
      checkDelay(link, LinkReader.DELAY, 1);
      checkPaths(link, band);
    }
    root.find(PropagationReader.KEY).ifPresent(propagation -> checkPaths(propagation, band));
    UsersReader.in(root)
        .ifPresent(users -> UsersReader.warnOfIdleKeys(users, root.get(PropagationReader.KEY)));
  }

  private static void checkRun(Section root, NetworkReader.Result read) {
    if (RunSettings.read(root).wallClock()) {
      root.warnIdle(
          "with clock: wall, where a block is late once its frame is made", RunSettings.REORDER);
    }
    List<Receiver> receivers = read.network().receivers();
    boolean random =
        receivers.stream()
                .anyMatch(
                    r ->
                        r.radio().noiseDbm().isPresent()
                            || r.radio().links().stream().anyMatch(Link::fades))
            || read.network().emitters().stream()
                .anyMatch(e -> e.signal() instanceof EmitterSetup.Noise)
            || channels(read).anyMatch(channel -> channel.setup().fill() == Fill.RANDOM)
            || root.find(PropagationReader.KEY)
                .filter(p -> p.changes(PropagationReader.SHADOWING))
                .isPresent()
            || root.find(LayoutReader.KEY)
                .filter(l -> LayoutReader.receiverCount(l) + UsersReader.count(l) > 0)
                .isPresent();
    if (!random) {
      root.warnIdle(
          "without noise, fading, shadowing, random fill or scattered receivers", RunSettings.SEED);
    }
  }

  private static void checkTables(Section tables, NetworkReader.Result read) {
    Set<CodeTables.Replaceable> sent = new HashSet<>();
    channels(read).forEach(channel -> Scenario.tableOf(channel.setup()).ifPresent(sent::add));
    CodeTablesReader.TABLES.forEach(
        (table, key) -> {
          if (!sent.contains(table)) {
            tables.warnIdle(
                switch (table) {
                  case MIDAMBLES_456 -> "at 1.28 Mcps; it is for burst types 1 and 3";
                  case MIDAMBLES_192 -> "without a channel of burst_type: 2";
                  case SYNC_UL -> "without a channel of kind: uppch";
                },
                key);
          }
        });
  }

  private static void checkSenders(Section root, NetworkReader.Result read) {
    Set<String> heard = new HashSet<>();
    read.network()
        .receivers()
        .forEach(r -> r.radio().links().forEach(l -> heard.add(l.transmitter())));
    Set<String> filtered = new HashSet<>();
    read.listeners()
        .forEach(l -> read.links().to(l.id()).forEach(link -> filtered.add(link.transmitter())));
    filtered.removeAll(heard);
    for (Emitter emitter : read.emitters()) {
      String id = emitter.setup().id();
      if (!heard.isEmpty() && !heard.contains(id)) {
        String remedy = remedy(root, emitter.placement().isPresent(), filtered.contains(id));
        emitter
            .section()
            .warnEach(
                "unheard sender",
                Ids.ID,
                "has no effect while no receiver hears the emitter; " + remedy);
      }
    }
    Set<String> cellsInUse = new HashSet<>();
    Set<String> cellsWithTraffic = new HashSet<>();
    for (Station station : read.stations()) {
      if (heard.contains(station.id())) {
        cellsInUse.add(station.cellId());
      }
      if (hasTraffic(station)) {
        cellsWithTraffic.add(station.cellId());
      }
    }
    String noTraffic = "without a channel outside the beacon's slot, where K is always 8";
    for (Station station : read.stations()) {
      station
          .section()
          .ifPresent(section -> checkSender(root, section, station, heard, filtered, cellsInUse));
      if (station.isCell() && !cellsWithTraffic.contains(station.id())) {
        station.section().ifPresent(cell -> cell.warnIdle(noTraffic, CellReader.MIDAMBLES));
      }
    }
    if (read.stations().stream()
        .noneMatch(s -> s.isOfLayout() && cellsWithTraffic.contains(s.id()))) {
      root.find(LayoutReader.KEY)
          .ifPresent(
              layout -> layout.get(LayoutReader.CELL).warnIdle(noTraffic, CellReader.MIDAMBLES));
    }
  }

  private static void checkSender(
      Section root,
      Section section,
      Station station,
      Set<String> heard,
      Set<String> filtered,
      Set<String> cellsInUse) {
    if (station.channels().isEmpty() && !station.setup().sendsSync()) {
      section.warnEach(
          "silent",
          Ids.ID,
          "the " + (station.isCell() ? "cell" : "terminal") + " sends nothing; give it channels");
    }
    // With no link at all, each receiver has a warning that says so.
    if (heard.contains(station.id()) || heard.isEmpty()) {
      return;
    }
    String remedy = remedy(root, station.placement().isPresent(), filtered.contains(station.id()));
    String when =
        "while no receiver hears the " + (station.isCell() ? "cell; " : "terminal; ") + remedy;
    if (station.isCell() && cellsInUse.contains(station.id())) {
      // It still gives its terminals their codes, slots and timing.
      section.get(CellReader.SYNC).warnIdle(when, CellReader.SYNC_POWER, CellReader.BITS);
      section
          .get(CellReader.BEACON)
          .warnIdle(
              when, CellReader.BEACON_POWER, CellReader.BEACON_FILL, CellReader.BEACON_SERVICE);
      section.warnIdle(when, ChannelReader.KEY);
    } else {
      section.warnEach("unheard sender", Ids.ID, "has no effect " + when);
    }
  }

  private static String remedy(Section root, boolean placed, boolean filtered) {
    if (filtered) {
      return "their filters remove its carrier, so give one its carrier_mhz, or more samples_per_chip";
    }
    if (!root.has(PropagationReader.KEY)) {
      return "list a link from it";
    }
    return placed
        ? "lower min_gain_db, or place a receiver nearer"
        : "give it position_m, or list a link from it";
  }

  private static boolean hasTraffic(Station station) {
    return station.channels().stream()
        .flatMap(channel -> channel.physical().slots().stream())
        .anyMatch(slot -> slot != station.cell().beaconSlot());
  }

  private static void checkChannel(ListedChannel channel) {
    Section section = channel.section();
    if (channel.setup().kind() == ChannelKind.P_CCPCH) {
      return;
    }
    if (channel.setup().allocation().length() == channel.setup().allocation().period()) {
      section
          .find(AllocationReader.KEY)
          .ifPresent(
              allocation ->
                  allocation.warnIdle(
                      "while length_frames fills the period; shorten it",
                      AllocationReader.PERIOD,
                      AllocationReader.OFFSET));
    }
    if (!(channel.setup().payload() instanceof CodedPayload coded)) {
      return;
    }
    int slots = channel.physical().slots().size();
    if (slots * channel.physical().codes().size() == 1) {
      section.warnIdle(
          "with one code in one slot: there is no other to leave off", PayloadReader.PUNCTURING);
    }
    boolean usual =
        channel.setup().kind() == ChannelKind.PRACH
            || coded.interleaving() == CodedPayload.Interleaving.FRAME;
    if (slots == 1 && !usual) {
      section.warnIdle("in one slot; give the channel more slots", PayloadReader.INTERLEAVING);
    }
    if (coded.transport().size() == 1) {
      for (Section only : PayloadReader.transportSections(section)) {
        only.warnIdle(
            "without a second transport channel to weigh against", PayloadReader.RATE_MATCHING);
      }
    }
  }

  private static void checkReceiver(Section receiver) {
    if (receiver.get(DecodeReader.KEY).isEmpty()) {
      receiver.warnIdle("without decode", DecodeReader.MULTI_CELL);
    }
    if (receiver.get(ReceiverReader.FORMAT) != SampleFormat.CI16) {
      receiver.warnIdle("without format: ci16", ReceiverReader.FULL_SCALE);
    }
    if (!receiver.get(ReceiverReader.SAMPLES)
        && receiver.get(ReceiverReader.SEARCH).isEmpty()
        && receiver.get(DecodeReader.KEY).isEmpty()) {
      receiver.warnEach(
          "no output",
          ReceiverReader.SAMPLES,
          "the receiver gives nothing; turn on samples or cell_search, or give it decode");
    }
  }

  private static void checkPaths(Section link, Band band) {
    List<Section> paths = link.find(FadingReader.PATHS).orElse(List.of());
    for (Section path : paths) {
      checkDelay(path, FadingReader.DELAY_CHIPS, 1);
      checkDelay(path, FadingReader.DELAY_NS, band.frame().chipRateHz() / 1e9);
    }
    if (paths.size() == 1) {
      paths
          .get(0)
          .warnIdle(
              "without a second path, since the paths' total is scaled to 1", FadingReader.POWER);
    }
  }

  private static void checkDelay(Section section, Key<Double> key, double chipsPerUnit) {
    double chips = section.find(key).orElse(0.0) * chipsPerUnit;
    if (chips > 0 && chips < LOST_DELAY_CHIPS) {
      section.warnEach(
          "lost delay",
          key,
          "is lost when delays are rounded to 1/16 chip; give at least 1/32 chip");
    }
  }

  private static Stream<ListedChannel> channels(NetworkReader.Result read) {
    return read.stations().stream().flatMap(station -> station.channels().stream());
  }
}
