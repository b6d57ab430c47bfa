package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.propagation.Aim;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Link;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.geometry.PathLoss;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Terrain;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes a link for each placed pair that the scenario does not list. */
final class PropagationReader {
  static final Key<PathLoss> PATH_LOSS =
      Key.of("path_loss", Types.keyword(List.of(PathLoss.values())), "macro", "The loss model.");
  static final Key<Double> SHADOWING =
      Key.of("shadowing_db", Types.number(0, 20), 0, "The shadowing's standard deviation.");
  static final Key<Double> SHADOWING_DISTANCE =
      Key.of(
          "shadowing_distance_m",
          Types.number(1, 100_000),
          50,
          "Over this distance the shadowing's correlation falls to 1/e.");
  private static final Key<Double> MIN_GAIN =
      Key.optional(
          "min_gain_db", Quantities.GAIN_DB, "A link that never reaches this gain is left out.");

  static final Key<Long> SHADOWING_SEED =
      Key.optional(
          "shadowing_seed",
          RunSettings.SEED_TYPE,
          "Picks the shadowing. Left out: the users' drop_seed, or seed.");
  static final Key<Boolean> CROSS_LINKS =
      Key.optional(
          "cross_links",
          Types.flag(),
          "If false, terminals reach only base stations, and cells only the other receivers. Left out: false with layout.users.");
  static final Key<List<Position>> WRAP =
      Key.optional(
          "wrap_m",
          PlaceReader.POINT.list(2, 2),
          "Two shifts by which the plane repeats. A link takes the shortest way.");
  static final Key<Section> KEY =
      Key.optional(
          "propagation",
          Shape.of(
                  PATH_LOSS,
                  SHADOWING,
                  SHADOWING_DISTANCE,
                  SHADOWING_SEED,
                  MIN_GAIN,
                  CROSS_LINKS,
                  WRAP)
              .and(FadingReader.SHAPE)
              .type(),
          "Makes a link for each placed pair that links does not list.");

  private final Section section;
  private final Band band;
  private final LinkTable table;
  private final EventSurvey events;
  private final Terrains terrains;
  private final boolean crossLinks;
  private final Map<Double, Medium> media = new HashMap<>();

  /** Loss and fading, which depend on the transmitter's carrier. */
  private record Medium(Band band, Terrain terrain, FadingReader.Fading fading) {}

  /** A placed transmitter, with what each of its links needs worked out once. */
  private record Source(LinkStart station, Placement place, double topSpeedKmh, Medium medium) {}

  PropagationReader(
      Section root, Band band, Terrains terrains, LinkTable table, EventSurvey events) {
    this.section = root.get(KEY);
    this.terrains = terrains;
    this.crossLinks = section.find(CROSS_LINKS).orElse(UsersReader.in(root).isEmpty());
    this.band = band;
    this.table = table;
    this.events = events;
    section
        .find(FadingReader.PATHS)
        .orElse(List.of())
        .forEach(
            path ->
                path.forbid(
                    "the places give each link its directions",
                    FadingReader.DEPARTURE,
                    FadingReader.ARRIVAL));
  }

  private Source source(LinkStart station) {
    Placement place = station.placement().orElseThrow();
    return new Source(station, place, topSpeedKmh(place), medium(station.in(band)));
  }

  private Medium medium(Band own) {
    return media.computeIfAbsent(
        own.carrierHz(), hz -> new Medium(own, terrains.at(hz), FadingReader.read(section, own)));
  }

  /** Adds the links to the table, and returns those that were too weak. */
  List<DroppedLinks> link(List<LinkStart> stations, List<Listener> listeners) {
    List<Source> sources =
        stations.stream().filter(s -> s.placement().isPresent()).map(this::source).toList();
    if (sources.isEmpty()) {
      // Its keys are checked all the same.
      medium(band);
    }
    List<Listener> placed = listeners.stream().filter(l -> l.track().isPresent()).toList();
    long pairs = (long) sources.size() * placed.size();
    if (pairs > Limits.PLACED_PAIRS) {
      throw section.unusable(KEY, pairs + " placed pairs pass the limit of " + Limits.PLACED_PAIRS);
    }
    if (pairs == 0) {
      section.warn(KEY, "makes no link: it needs a transmitter and a receiver with places");
    }
    if (section.get(PATH_LOSS) == PathLoss.MACRO
        && media.keySet().stream().anyMatch(hz -> Math.abs(hz - 2e9) > 0.3e9)) {
      section.warn(PATH_LOSS, "macro is a model for 2 GHz, and does not follow carrier_mhz");
    }
    if (pairs > 0
        && (sources.stream().allMatch(source -> source.place().track().moves())
            || placed.stream().allMatch(listener -> listener.track().orElseThrow().moves()))) {
      FadingReader.warnSpeedUnused(section);
    }
    return placed.stream().flatMap(listener -> link(sources, listener).stream()).toList();
  }

  private Optional<DroppedLinks> link(List<Source> sources, Listener listener) {
    Placement place = listener.placement().orElseThrow();
    double speedKmh = topSpeedKmh(place);
    double minGainDb = section.find(MIN_GAIN).orElse(Double.NEGATIVE_INFINITY);
    int dropped = 0;
    double lostMilliwatts = 0;
    for (Source source : sources) {
      String id = source.station().id();
      if (!reaches(source.station(), listener) || !table.between(id, listener.id()).isEmpty()) {
        continue;
      }
      checkSpeed(source, listener, source.topSpeedKmh() + speedKmh);
      Terrain terrain =
          listener.base().isPresent()
              ? source.medium().terrain().towardBase()
              : source.medium().terrain();
      double peakDb = terrain.peakGainDb(source.place(), place, minGainDb);
      if (peakDb >= minGainDb || events.needs(id, listener.id())) {
        add(source, listener, terrain);
      } else {
        dropped++;
        table.drop(id, listener.id());
        lostMilliwatts += Decibels.toPower(source.station().peakDbm() + peakDb);
      }
    }
    return dropped == 0
        ? Optional.empty()
        : Optional.of(new DroppedLinks(listener.id(), dropped, Decibels.fromPower(lostMilliwatts)));
  }

  private static double topSpeedKmh(Placement place) {
    return place.speedKmh().orElseGet(place.track()::topSpeedKmh);
  }

  private boolean reaches(LinkStart station, Listener listener) {
    UsersSpec.Traffic crossing =
        listener.base().isPresent() ? UsersSpec.Traffic.DOWN : UsersSpec.Traffic.UP;
    return !listener.base().map(Station::id).equals(Optional.of(station.id()))
        && (crossLinks || !station.direction().equals(Optional.of(crossing)));
  }

  private void checkSpeed(Source source, Listener listener, double kmh) {
    if (kmh > FadingReader.topSpeedKmh(source.medium().band())) {
      throw listener
          .section()
          .unusable(
              listener.section().has(PlaceReader.SPEED) ? PlaceReader.SPEED : PlaceReader.TRACK,
              "between '%s' and '%s', %s"
                  .formatted(
                      source.station().id(),
                      listener.id(),
                      FadingReader.tooFast(kmh, source.medium().band())));
    }
  }

  private void add(Source source, Listener listener, Terrain terrain) {
    if (table.size() == Limits.LINKS) {
      throw section.unusable(
          MIN_GAIN, "the links pass the limit of " + Limits.LINKS + "; raise min_gain_db");
    }
    LinkStart station = source.station();
    FadingReader.Fading fading = source.medium().fading();
    Placement place = listener.placement().orElseThrow();
    double dopplerHz =
        Stream.of(source.place(), place)
            .flatMap(end -> end.speedKmh().stream())
            .reduce(Double::sum)
            .map(kmh -> Course.dopplerHz(kmh, station.carrierHz()))
            .orElse(fading.dopplerHz());
    Course course = terrain.course(source.place(), place, station.timingChips(), dopplerHz);
    if (course instanceof Course.Fixed && dopplerHz == 0 && fading.isFrozen()) {
      FadingReader.warnFrozen(section);
    }
    table.add(
        listener.id(),
        new Link(
            station.id(),
            0,
            fading.paths(),
            0,
            0,
            course,
            station.shiftHz(listener, band),
            Optional.empty(),
            Aim.NONE),
        terrain);
  }
}
