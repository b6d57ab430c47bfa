package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.scenario.spec.BlockedUser;
import io.chipstream.scenario.spec.CellTemplate;
import io.chipstream.scenario.spec.ChannelSpec;
import io.chipstream.scenario.spec.Components;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.Location;
import io.chipstream.scenario.spec.ReceiverSpec;
import io.chipstream.scenario.spec.ReceiverTemplate;
import io.chipstream.scenario.spec.SearchSpec;
import io.chipstream.scenario.spec.TerminalSpec;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The channels, terminals and receivers that a layout's users stand for. */
record UserStations(LayoutSpec layout, List<User> users, FrameStructure frame) {
  /** Thermal noise at 290 K, and a noise figure of 7 dB. */
  private static final double NOISE_DBM_PER_HZ = -174 + 7;

  static double usualNoiseDbm(FrameStructure frame) {
    return Math.rint(10 * (NOISE_DBM_PER_HZ + Decibels.fromPower(frame.chipRateHz()))) / 10;
  }

  private Stream<User> of(String cell) {
    return users.stream().filter(user -> user.cell().equals(cell));
  }

  List<ChannelSpec> channels(String cell) {
    return of(cell).flatMap(user -> user.down().stream()).map(User.Call::channel).toList();
  }

  List<TerminalSpec> terminals() {
    List<TerminalSpec> terminals = new ArrayList<>();
    for (User user : users.stream().filter(each -> each.up().isPresent()).toList()) {
      TerminalSpec terminal =
          Components.overlay(TerminalSpec.of(user.id(), user.cell()), template())
              .withAdvanceChips(user.advanceChips())
              .withChannels(user.up().orElseThrow().channel())
              .withLocation(new Location.Standing(user.position()));
      terminals.add(speedKmh().map(terminal::withSpeedKmh).orElse(terminal));
    }
    return terminals;
  }

  /** The users' own, and then the cells'. */
  List<ReceiverSpec> receivers(List<String> cells, Function<String, Optional<Double>> carrierMhz) {
    List<ReceiverSpec> receivers = new ArrayList<>();
    for (User user : users.stream().filter(each -> each.down().isPresent()).toList()) {
      ReceiverSpec receiver =
          Components.overlay(noisy(user.id()), template())
              .withDecode(user.cell() + "/" + user.id())
              .withLocation(new Location.Standing(user.position()));
      ReceiverSpec tuned =
          carrierMhz.apply(user.cell()).map(receiver::withCarrierMhz).orElse(receiver);
      receivers.add(speedKmh().map(tuned::withSpeedKmh).orElse(tuned));
    }
    if (layout.users().flatMap(UsersSpec::direction).orElse(UsersSpec.Traffic.DOWN)
        != UsersSpec.Traffic.DOWN) {
      cells.forEach(cell -> receivers.add(baseStation(cell)));
    }
    return receivers;
  }

  private ReceiverSpec baseStation(String cell) {
    ReceiverSpec like =
        Components.without(
            Components.overlay(noisy(cell), template()),
            Set.of("carrier_mhz", "array", "antenna", "height_m"));
    return Components.overlay(
            like.withCellSearch(SearchSpec.off()),
            layout.baseStation().orElseGet(ReceiverTemplate::defaults))
        .withCell(cell)
        .withDecode(
            of(cell)
                .filter(user -> user.up().isPresent())
                .map(user -> user.id() + "/" + user.id())
                .toArray(String[]::new));
  }

  /** With no noise, a target would drive every power to nothing. */
  private ReceiverSpec noisy(String id) {
    boolean targeted =
        layout.users().stream()
            .anyMatch(
                spec ->
                    spec.targetSinrDb().isPresent()
                        || spec.service().stream()
                            .anyMatch(each -> each.targetSinrDb().isPresent()));
    return targeted ? ReceiverSpec.of(id).withNoiseDbm(usualNoiseDbm(frame)) : ReceiverSpec.of(id);
  }

  List<BlockedUser> blocked() {
    return users.stream()
        .filter(User::isBlocked)
        .map(user -> new BlockedUser(user.id(), user.cell(), user.position()))
        .toList();
  }

  private ReceiverTemplate template() {
    return layout.receiver().orElseGet(ReceiverTemplate::defaults);
  }

  private Optional<Double> speedKmh() {
    return layout.users().flatMap(UsersSpec::speedKmh);
  }

  /** The carrier that a layout gives one of its cells, unless that is the scenario's. */
  Optional<Double> carrierMhz(double carrierHz) {
    return layout.carriersMhz().stream()
        .filter(mhz -> mhz * 1e6 == carrierHz)
        .findAny()
        .or(() -> layout.cell().flatMap(CellTemplate::carrierMhz));
  }
}
