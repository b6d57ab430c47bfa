package io.chipstream.scenario;

import io.chipstream.input.Spelling;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Origin;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import io.chipstream.scenario.geometry.CarrierPlan;
import io.chipstream.scenario.geometry.CodePlan;
import io.chipstream.scenario.geometry.Coverage;
import io.chipstream.scenario.geometry.HexGrid;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.geometry.Wrap;
import io.chipstream.scenario.spec.BlockedUser;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.ReceiverSpec;
import io.chipstream.scenario.spec.TerminalSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Fills a hexagonal grid with cells from a template, and scatters receivers over it. */
final class LayoutReader {
  private static final int MOST_CARRIERS = 64;

  static final Key<Integer> SITES =
      Key.required(
          "sites",
          Types.integer(1, Limits.CELLS),
          "How many; 1, 7, 19, 37 and 61 are whole rings.");
  static final Key<Double> DISTANCE =
      Key.of("site_distance_m", Types.number(1, 100_000), 1000, "Between neighbouring sites.");
  private static final Key<Integer> SECTORS =
      Key.of("sectors", Types.integer(1, 6), 1, "The cells at each site.");
  static final Key<List<Integer>> PARAMETERS =
      Key.optional(
          "cell_parameters",
          Types.integer(0, CellSetup.CELL_PARAMETERS - 1).list(1, Limits.CELLS),
          "A network's own plan, one for each cell in order. Left out: planned.");
  static final Key<Section> CELL =
      Key.of("cell", CellReader.TEMPLATE.type(), Map.of(), "What every cell has.");
  private static final Key<Integer> RECEIVERS =
      Key.of("receivers", Types.integer(0, Limits.RECEIVERS), 0, "How many to scatter.");
  static final Key<Double> SPEED =
      Key.of("speed_kmh", Quantities.SPEED_KMH, 0, "How fast each drives round its block.");
  static final Key<Section> RECEIVER =
      Key.of(
          "receiver",
          ReceiverReader.TEMPLATE.type(),
          Map.of(),
          "What each of them has, and each user.");

  static final Key<Boolean> WRAP =
      Key.of(
          "wrap_around", Types.flag(), false, "If true, every cell has whole rings of neighbours.");
  static final Key<List<Double>> CARRIERS =
      Key.optional(
          "carriers_mhz",
          Carriers.MHZ.distinctList(1, MOST_CARRIERS),
          "Handed out so that neighbours differ.");
  static final Key<Section> BASE_STATION =
      Key.of(
          "base_station",
          ReceiverReader.TEMPLATE.type(),
          Map.of(),
          "Where the cells' receivers differ from receiver.");
  static final Key<Section> KEY =
      Key.optional(
          "layout",
          Shape.of(
                  SITES,
                  DISTANCE,
                  SECTORS,
                  WRAP,
                  CARRIERS,
                  PARAMETERS,
                  CELL,
                  RECEIVERS,
                  SPEED,
                  RECEIVER,
                  UsersReader.KEY,
                  BASE_STATION)
              .type(),
          "Cells on a hexagonal grid, and receivers scattered over it.");

  private final Section layout;
  private final HexGrid grid;
  private final Wrap wrap;
  private final Coverage coverage;

  LayoutReader(Section layout) {
    layout.requireSound(SECTORS, RECEIVERS);
    this.layout = layout;
    this.grid = new HexGrid(layout.get(SITES), layout.get(DISTANCE));
    double azimuthDeg = PlaceReader.antenna(layout.get(CELL), OptionalDouble.empty()).azimuthDeg();
    this.wrap =
        layout.get(WRAP)
            ? grid.wrap()
                .orElseThrow(
                    () ->
                        layout.unusable(
                            WRAP,
                            "needs whole rings; allowed for sites: 1, 7, 19, 37, 61 and so on"))
            : Wrap.NONE;
    this.coverage = new Coverage(grid, layout.get(SECTORS), azimuthDeg, wrap);
    if (layout.has(CARRIERS)) {
      layout.get(CELL).forbid("layout.carriers_mhz gives each cell its own", Carriers.KEY);
    }
  }

  Wrap wrap() {
    return wrap;
  }

  /**
   * Whether more is planned for a layout than its cell parameters. A run then stores it expanded.
   */
  static boolean isPlanned(Section layout) {
    return layout.has(UsersReader.KEY) || layout.has(CARRIERS) || layout.get(WRAP);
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
  void addCells(Band band, Ids<Station> stations, Defaults defaults) {
    List<Integer> parameters = parameters(band, stations.values(), defaults);
    Station template = CellReader.read("", 0, Optional.empty(), layout.get(CELL), band);
    List<Double> carriersHz =
        layout
            .find(CARRIERS)
            .map(all -> all.stream().map(mhz -> mhz * 1e6).toList())
            .orElse(List.of(template.carrierHz()));
    int[] carriers =
        carriersHz.size() == 1
            ? new int[coverage.cells()]
            : CarrierPlan.of(coverage, carriersHz.size());
    int sectors = layout.get(SECTORS);
    for (int i = 0; i < cellCount(layout); i++) {
      String id = "cell-" + (i / sectors + 1) + (sectors == 1 ? "" : (char) ('a' + i % sectors));
      Position site = coverage.site(i);
      OptionalDouble azimuth =
          sectors == 1
              ? OptionalDouble.empty()
              : OptionalDouble.of(360.0 * (i % sectors) / sectors);
      Placement place = PlaceReader.on(Track.fixed(site), layout.get(CELL), azimuth);
      stations.put(
          id,
          layout,
          SITES,
          Optional.of(
              copy(
                  template,
                  id,
                  parameters.get(i),
                  carriersHz.get(carriers[i]),
                  place,
                  ArrayReader.ofCell(layout.get(CELL), azimuth.orElse(0)))));
    }
    if (layout.find(PARAMETERS).equals(Optional.of(parameters))) {
      CodeClashes.amongNeighbours(
          stations.values().stream().filter(Station::isOfLayout).toList(), coverage, layout);
    }
  }

  private List<Integer> parameters(Band band, List<Station> listed, Defaults defaults) {
    Optional<List<Integer>> own = layout.find(PARAMETERS);
    if (own.isPresent() && own.get().size() == coverage.cells()) {
      return own.get();
    }
    if (own.isPresent()) {
      layout.fault(
          PARAMETERS,
          "has %s for %s cells; allowed: one for each cell, site by site"
              .formatted(own.get().size(), coverage.cells()));
    }
    List<CodePlan.Fixed> fixed = new ArrayList<>();
    for (Station cell : listed) {
      Position position = cell.placement().map(p -> p.track().at(0)).orElse(Position.ORIGIN);
      fixed.add(new CodePlan.Fixed(position, cell.cell().cellParameter()));
    }
    return defaults.cellParameters(band.air(), coverage, fixed);
  }

  private static Station copy(
      Station template,
      String id,
      int parameter,
      double carrierHz,
      Placement place,
      Optional<ArrayReader.OfCell> array) {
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
        carrierHz,
        Optional.of(place),
        array,
        Optional.empty());
  }

  /** Adds {@code rx-1} and so on. Each one's track depends only on its number and the grid. */
  LayoutReader addReceivers(Band band, RandomKey key, Ids<Listener> listeners) {
    double kmh = layout.get(SPEED);
    if (kmh > FadingReader.topSpeedKmh(band)) {
      throw layout.unusable(SPEED, FadingReader.tooFast(kmh, band));
    }
    for (int number = 1; number <= receiverCount(layout); number++) {
      String id = "rx-" + number;

      Section template = layout.has(RECEIVER) ? layout.get(RECEIVER) : layout;
      Placement place =
          PlaceReader.on(grid.scatter(key.with(number), kmh), template, OptionalDouble.empty());
      listeners.put(
          id,
          layout,
          RECEIVERS,
          Optional.of(new Listener(id, template, false, Optional.of(place), Optional.empty())));
    }
    return this;
  }

  /** Adds {@code user-1} and so on: their channels, their terminals and both ends' receivers. */
  UserStations addUsers(
      Band band,
      long seed,
      Optional<Terrains> terrains,
      Ids<Station> stations,
      Ids<Listener> listeners) {
    Section users = layout.get(UsersReader.KEY);
    if (terrains.isEmpty()) {
      throw layout.unusable(
          UsersReader.KEY, "users need links to find their cells; add propagation: {}");
    }
    if (users.find(UsersReader.SPEED).orElse(0.0) > FadingReader.topSpeedKmh(band)) {
      users.fault(UsersReader.SPEED, FadingReader.tooFast(users.get(UsersReader.SPEED), band));
    }
    layout.get(BASE_STATION).forbid("a base station decodes its cell's users", DecodeReader.KEY);
    if (layout.isInFaultyDocument()) {
      throw new Unusable();
    }
    LayoutSpec spec = SpecReader.part(LayoutSpec.class, layout);
    UserStations made =
        new UserStations(
            spec,
            new UserDrop(layout, spec, stations.values(), terrains.get())
                .drop(UsersReader.count(layout), grid, seed),
            band.frame());
    List<Station> cells = stations.values().stream().filter(Station::isOfLayout).toList();
    for (Station cell : cells) {
      Node keys =
          new Node.Mapping(Origin.BUILT, Map.of())
              .with(ChannelReader.KEY.name(), SpecWriter.node(made.channels(cell.id())));
      List<ListedChannel> more =
          ChannelReader.ofUsers(users.made(Shape.of(ChannelReader.KEY), keys), cell.cell());
      stations.replace(
          cell.id(),
          cell.withChannels(Stream.concat(cell.channels().stream(), more.stream()).toList()));
    }
    for (TerminalSpec terminal : made.terminals()) {
      Section section = users.made(TerminalReader.SHAPE, SpecWriter.mapping(terminal));
      stations.add(section, id -> TerminalReader.read(id, section, stations, () -> band));
    }
    for (ReceiverSpec receiver :
        made.receivers(
            cells.stream().map(Station::id).toList(),
            cell -> made.carrierMhz(stations.get(cell).carrierHz()))) {
      Key<Section> template =
          receiver.cell().isPresent() && layout.has(BASE_STATION) ? BASE_STATION : RECEIVER;
      Section section =
          (layout.has(template) ? layout.get(template) : users)
              .made(ReceiverReader.SHAPE, SpecWriter.mapping(receiver));
      listeners.add(section, id -> ReceiverReader.listener(id, section, false, stations));
    }
    if (!made.blocked().isEmpty()) {
      users.warn(
          UsersReader.PER_CELL,
          "%s of %s users found no free code, and are blocked: %s"
              .formatted(
                  made.blocked().size(),
                  made.users().size(),
                  Spelling.list(made.blocked().stream().map(BlockedUser::id).toList())));
    }
    return made;
  }
}
