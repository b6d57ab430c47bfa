package io.chipstream.scenario;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.SyncSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.Placement;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads a terminal. */
final class TerminalReader {
  private static final Key<String> CELL =
      Key.required("cell", Ids.TYPE, "The cell whose codes and frame timing it uses.");
  static final Key<Double> ADVANCE =
      Key.of(
          "advance_chips",
          Quantities.ADVANCE_CHIPS,
          0,
          "It sends this much earlier than its cell's timing, up to half a frame.");

  static final Shape SHAPE =
      Shape.of(Ids.ID, CELL, ADVANCE, ChannelReader.KEY, PlaceReader.SPEED)
          .and(PlaceReader.SHAPE)
          .and(PlaceReader.MAST);

  private TerminalReader() {}

  static Station read(String id, Section section, Ids<Station> stations, Supplier<Band> band) {
    Optional<Station> home = Unusable.attempt(() -> cell(section, CELL, stations));
    Optional<Placement> placement = PlaceReader.placement(section);
    checkAdvance(section, ADVANCE, band.get());
    // With no cell, its channels are still checked, in one that has every midamble.
    CellSetup cell =
        home.map(Station::cell)
            .orElse(new CellSetup(band.get().air(), band.get().tables(), 0, 16, SyncSetup.DEFAULT));
    List<ListedChannel> channels = ChannelReader.ofTerminal(section, cell, id);
    Station base = home.orElseThrow(Unusable::new);
    double timing = base.timingChips() - section.get(ADVANCE);
    boolean whole = ChannelReader.allUsable(section, channels);
    return new Station(
        id,
        base.id(),
        cell,
        false,
        channels,
        whole,
        timing,
        base.carrierHz(),
        placement,
        Optional.empty(),
        Optional.of(section));
  }

  static void checkAdvance(Section section, Key<Double> key, Band band) {
    int most = band.frame().chips() / 2;
    if (section.get(key) > most) {
      section.fault(key, "the advance is at most half a frame; allowed: 0 to " + most);
    }
  }

  /** The cell that a key names. */
  static Station cell(Section section, Key<String> key, Ids<Station> stations) {
    Station home = stations.resolve(section, key);
    if (!home.isCell()) {
      throw section.unusable(key, "'" + home.id() + "' is a terminal; allowed: the id of a cell");
    }
    return home;
  }
}
