package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.coding.Service;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.HexGrid;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.spec.BeaconSpec;
import io.chipstream.scenario.spec.BeamSpec;
import io.chipstream.scenario.spec.CellTemplate;
import io.chipstream.scenario.spec.ChannelSpec;
import io.chipstream.scenario.spec.EachWay;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.ServiceShare;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Drops a layout's users, attaches each to its best cell, and gives it codes while they last. */
final class UserDrop {
  private static final double MOST_DOWN_DBM = 33;

  /** Power class 2 of TS 25.102 (recalled). */
  private static final double MOST_UP_DBM = 24;

  /** The step of uplink synchronisation at 1.28 Mcps (recalled). */
  private static final double ADVANCE_STEPS_PER_CHIP = 8;

  /** Steps of this share keep to the services' shares however few the users are. */
  private static final double GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

  private final LayoutSpec layout;
  private final UsersSpec spec;
  private final UsersSpec.Traffic traffic;
  private final Terrains terrains;
  private final List<Station> cells;
  private final Placement handset;
  private final Map<String, CodeTree> downlinks = new HashMap<>();
  private final Map<String, CodeTree> uplinks = new HashMap<>();

  /** {@code stations} holds the layout's cells, and the terminals that are listed. */
  UserDrop(Section section, LayoutSpec layout, List<Station> stations, Terrains terrains) {
    Section users = section.get(UsersReader.KEY);
    this.layout = layout;
    this.spec = layout.users().orElseThrow();
    this.traffic = users.get(UsersReader.DIRECTION);
    this.terrains = terrains;
    cells = stations.stream().filter(Station::isOfLayout).toList();
    handset =
        PlaceReader.on(
            Track.fixed(Position.ORIGIN),
            section.find(LayoutReader.RECEIVER).orElse(users),
            OptionalDouble.empty());
    UserSlots slots = UserSlots.of(users, spec, cells.get(0));
    Map<String, List<ListedChannel>> listed =
        stations.stream()
            .collect(
                Collectors.groupingBy(
                    Station::cellId,
                    Collectors.flatMapping(s -> s.channels().stream(), Collectors.toList())));
    for (int i = 0; i < cells.size(); i++) {
      Station cell = cells.get(i);
      List<ListedChannel> taken = requireNonNull(listed.get(cell.id()));
      downlinks.put(cell.id(), new CodeTree(cell.cell(), turned(slots.down(), i), taken));
      uplinks.put(cell.id(), new CodeTree(cell.cell(), turned(slots.up(), i), taken));
    }
  }

  /** Lightly loaded neighbours then use different slots. */
  private static List<Integer> turned(List<Integer> slots, int cell) {
    List<Integer> order = new ArrayList<>(slots);
    Collections.rotate(order, -cell);
    return order;
  }

  static List<ServiceShare> services(UsersSpec users) {
    return users.service().isEmpty() ? List.of(ServiceShare.of(Service.RMC_12_2)) : users.service();
  }

  /** A user's place and service depend only on its number, so adding users moves none. */
  List<User> drop(int count, HexGrid grid, long seed) {
    RandomKey key = RandomKey.ofSeed(spec.dropSeed().orElse(seed)).with("users");
    List<User> users = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      Position exact = grid.scatter(key.with(number), 0).at(0);
      Position position =
          new Position(Math.rint(10 * exact.x()) / 10 + 0.0, Math.rint(10 * exact.y()) / 10 + 0.0);
      users.add(
          admit(
              "user-" + number, position, service((key.uniformAt(0) + number * GOLDEN_STEP) % 1)));
    }
    return users;
  }

  private ServiceShare service(double draw) {
    List<ServiceShare> services = services(spec);
    double left = draw * services.stream().mapToDouble(each -> each.share().orElse(1.0)).sum();
    for (ServiceShare each : services) {
      left -= each.share().orElse(1.0);
      if (left < 0) {
        return each;
      }
    }
    return services.get(0);
  }

  private User admit(String id, Position position, ServiceShare service) {
    Placement place = handset.on(Track.fixed(position));
    double[] gainsDb =
        cells.stream().mapToDouble(cell -> terrains.broadcastGainDb(cell, place)).toArray();
    Station cell =
        cells.get(
            IntStream.range(0, cells.size()).reduce(0, (a, b) -> gainsDb[b] > gainsDb[a] ? b : a));
    FrameStructure frame = cell.cell().air().frame();
    CodeTree downlink = requireNonNull(downlinks.get(cell.id()));
    CodeTree uplink = requireNonNull(uplinks.get(cell.id()));
    Optional<PhysicalChannel> down =
        downlink
            .find(CodeTree.Need.of(service.service(), frame, false))
            .filter(found -> traffic != UsersSpec.Traffic.UP);
    Optional<PhysicalChannel> up =
        uplink
            .find(CodeTree.Need.of(service.service(), frame, true))
            .filter(found -> traffic != UsersSpec.Traffic.DOWN);
    if (traffic == UsersSpec.Traffic.BOTH && (down.isEmpty() || up.isEmpty())) {
      return new User(id, position, cell.id(), Optional.empty(), Optional.empty(), 0);
    }
    double delayChips =
        terrains.at(cell.carrierHz()).delayChips(cell.placement().orElseThrow(), place, 0);
    return new User(
        id,
        position,
        cell.id(),
        down.map(found -> downlink.grant(found, id))
            .map(
                channel ->
                    cell.array().isPresent() ? channel.withBeam(BeamSpec.toward(id)) : channel)
            .map(channel -> call(channel, service, EachWay::down, MOST_DOWN_DBM)),
        up.map(found -> call(uplink.grant(found, id), service, EachWay::up, MOST_UP_DBM)),
        Math.floor(delayChips * ADVANCE_STEPS_PER_CHIP) / ADVANCE_STEPS_PER_CHIP);
  }

  private User.Call call(
      ChannelSpec channel,
      ServiceShare service,
      Function<EachWay, Optional<Double>> way,
      double mostDbm) {
    double beaconDbm =
        layout.cell().flatMap(CellTemplate::beacon).flatMap(BeaconSpec::powerDbm).orElse(0.0);
    return new User.Call(
        channel
            .withService(service.service())
            .withFill(Fill.RANDOM)
            .withPowerDbm(spec.powerDbm().flatMap(way).orElse(beaconDbm)),
        service.targetSinrDb().flatMap(way).or(() -> spec.targetSinrDb().flatMap(way)),
        spec.maxPowerDbm().flatMap(way).orElse(mostDbm));
  }
}
