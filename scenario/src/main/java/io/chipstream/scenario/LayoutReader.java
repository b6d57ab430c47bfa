package io.chipstream.scenario;

import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.geometry.CodePlan;
import io.chipstream.scenario.geometry.HexGrid;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Fills a hexagonal grid with cells from a template, and scatters receivers over it. */
final class LayoutReader {
  private static final Key<Integer> SITES =
      Key.required(
          "sites",
          Types.integer(1, Limits.CELLS),
          "How many; 1, 7, 19, 37 and 61 are whole rings.");
  private static final Key<Double> DISTANCE =
      Key.of("site_distance_m", Types.number(1, 100_000), 1000, "Between neighbouring sites.");
  private static final Key<Integer> SECTORS =
      Key.of("sectors", Types.integer(1, 6), 1, "The cells at each site.");
  private static final Key<Section> CELL =
      Key.of("cell", CellReader.TEMPLATE.type(), Map.of(), "What every cell has.");
  private static final Key<Integer> RECEIVERS =
      Key.of("receivers", Types.integer(0, Limits.RECEIVERS), 0, "How many to scatter.");
  private static final Key<Double> SPEED =
      Key.of("speed_kmh", Quantities.SPEED_KMH, 0, "How fast each drives round its block.");
  private static final Key<Section> RECEIVER =
      Key.of("receiver", ReceiverReader.TEMPLATE.type(), Map.of(), "What each of them has.");

  static final Key<Section> KEY =
      Key.optional(
          "layout",
          Shape.of(SITES, DISTANCE, SECTORS, CELL, RECEIVERS, SPEED, RECEIVER).type(),
          "Cells on a hexagonal grid, and receivers scattered over it.");

  private final Section layout;
  private final HexGrid grid;

  LayoutReader(Section layout) {
    layout.requireSound(SECTORS, RECEIVERS);
    this.layout = layout;
    this.grid = new HexGrid(layout.get(SITES), layout.get(DISTANCE));
  }

  static int cellCount(Section layout) {
    return layout.find(SITES).orElse(0) * layout.get(SECTORS);
  }

  static int receiverCount(Section layout) {
    return layout.get(RECEIVERS);
  }

  static long channelCount(Section layout) {
    return (long) cellCount(layout) * layout.get(CELL).get(ChannelReader.KEY).size();
  }

  /** Adds {@code cell-1} and so on, or with sectors {@code cell-1a}, {@code cell-1b} and so on. */
  void addCells(Band band, Ids<Station> stations) {
    CodePlan plan = new CodePlan();
    for (Station listed : stations.values()) {
      Position position = listed.placement().map(p -> p.track().at(0)).orElse(Position.ORIGIN);
      plan.reserve(position, listed.cell().cellParameter());
    }
    Station template = CellReader.read("", 0, Optional.empty(), layout.get(CELL), band);
    int sectors = layout.get(SECTORS);
    List<Position> sites = grid.sites();
    for (int i = 0; i < cellCount(layout); i++) {
      String id = "cell-" + (i / sectors + 1) + (sectors == 1 ? "" : (char) ('a' + i % sectors));
      Position site = sites.get(i / sectors);
      OptionalDouble azimuth =
          sectors == 1
              ? OptionalDouble.empty()
              : OptionalDouble.of(360.0 * (i % sectors) / sectors);
      Placement place =
          new Placement(Track.fixed(site), PlaceReader.antenna(layout.get(CELL), azimuth));
      stations.put(id, layout, SITES, Optional.of(copy(template, id, plan.assign(site), place)));
    }
  }

  private static Station copy(Station template, String id, int parameter, Placement place) {
    CellSetup like = template.cell();
    CellSetup cell =
        new CellSetup(like.air(), like.tables(), parameter, like.midambles(), like.sync());
    return new Station(
        id,
        id,
        cell,
        true,
        template.channels(),
        template.hasAllChannels(),
        template.timingChips(),
        Optional.of(place));
  }

  /** Adds {@code rx-1} and so on. Each one's track depends only on its number and the grid. */
  void addReceivers(Band band, RandomKey key, Ids<Listener> listeners) {
    double kmh = layout.get(SPEED);
    if (kmh > FadingReader.topSpeedKmh(band)) {
      throw layout.unusable(SPEED, FadingReader.tooFast(kmh, band));
    }
    for (int number = 1; number <= receiverCount(layout); number++) {
      String id = "rx-" + number;
      Optional<Track> track = Optional.of(grid.scatter(key.with(number), kmh));
      Section template = layout.has(RECEIVER) ? layout.get(RECEIVER) : layout;
      listeners.put(id, layout, RECEIVERS, Optional.of(new Listener(id, template, track)));
    }
  }
}
