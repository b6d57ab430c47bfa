package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.scenario.geometry.CarrierPlan;
import io.chipstream.scenario.geometry.Coverage;
import io.chipstream.scenario.geometry.HexGrid;
import io.chipstream.scenario.geometry.Wrap;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersTest {
  private static final String NETWORK =
      """
      air_interface: tdd-1.28
      layout:
        sites: 7
        sectors: 3
        wrap_around: true
        cell: {sync: {power_dbm: 33}, beacon: {power_dbm: 30}, antenna: {gain_dbi: 15}}
        receiver: {noise_dbm: -104}
        users: {per_cell: 4, direction: both, speed_kmh: 3}
      propagation: {shadowing_db: 8, profile: vehicular-a}
      """;

  private static Scenario network(String... overrides) {
    return ScenarioReader.read(Path.of("s.yaml"), NETWORK, List.of(overrides));
  }

  private record Heard(String user, DecodeSetup setup, double sinrDb) {}

  private static List<Heard> heard(Scenario scenario) {
    Levels levels = new Levels(scenario, 0, 100, channel -> 0);
    return scenario.receivers().stream()
        .flatMap(
            receiver ->
                receiver.decode().stream()
                    .map(
                        setup ->
                            new Heard(
                                setup.channel().id(), setup, levels.of(receiver, setup).sinrDb())))
        .toList();
  }

  @Test
  void eachUserJoinsItsBestCellAndArrivesOnTimeOverTheSameShadowing() {
    Scenario scenario = network();
    assertThat(scenario.warnings()).isEmpty();
    assertThat(heard(scenario)).hasSize(2 * 84);
    for (int number = 1; number <= 84; number++) {
      String user = "user-" + number;
      Receiver handset = scenario.receiver(user);
      Link best =
          Collections.max(
              handset.radio().links(), Comparator.comparingDouble(link -> PairGain.db(link, 0)));
      assertThat(handset.radio().links()).hasSize(21);
      assertThat(handset.decode().get(0).transmitter().id()).isEqualTo(best.transmitter());
      Link up =
          PairGain.pairs(scenario.receiver(best.transmitter()).radio().links()).get(user).get(0);
      assertThat(up.course().at(0).delayChips()).isBetween(0.0, 0.125);
      assertThat(PairGain.db(up, 0)).isCloseTo(PairGain.db(best, 0), within(1e-6));
      assertThat(up.course().at(1).dopplerCycles()).isCloseTo(5.6, within(0.05));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      layout.users.per_cell=6
      layout.cell.array={elements: 8}
      layout.carriers_mhz=[2010.8, 2012.4]
      air_interface=tdd-3.84
      """)
  void everyUserUnderItsLimitMeetsItsTarget(String change) {
    List<Heard> all =
        heard(
            network(
                change,
                "layout.users.target_sinr_db={down: 4, up: -2}",
                "layout.users.max_power_dbm={down: 27, up: 5}"));
    Map<Boolean, List<Heard>> atLimit =
        all.stream()
            .collect(
                Collectors.partitioningBy(
                    h ->
                        h.setup.channel().physical().powerDbm()
                            == (h.setup.transmitter().baseStation() ? 27 : 5)));
    assertThat(atLimit.get(false))
        .hasSizeGreaterThan(all.size() / 2)
        .allSatisfy(
            h ->
                assertThat(h.sinrDb)
                    .isCloseTo(h.setup.transmitter().baseStation() ? 4 : -2, within(0.05)));
    assertThat(atLimit.get(true))
        .isNotEmpty()
        .allSatisfy(
            h ->
                assertThat(h.sinrDb)
                    .isLessThan(h.setup.transmitter().baseStation() ? 4.05 : -1.95));
  }

  @Test
  void servicesKeepTheirSharesAndTargets() {
    List<Heard> all =
        heard(
            network(
                "layout.users.direction=down",
                "layout.users.per_cell=2",
                "layout.users.target_sinr_db=-6",
                "layout.users.service=[{service: rmc-12.2, share: 2}, {service: rmc-64, target_sinr_db: -3}]"));
    List<Heard> data =
        all.stream().filter(h -> h.setup.channel().physical().codes().size() == 8).toList();
    assertThat(data)
        .hasSizeBetween(13, 15)
        .allSatisfy(h -> assertThat(h.sinrDb).isCloseTo(-3, within(0.05)));
  }

  @ParameterizedTest
  @CsvSource({
    "tdd-1.28, rmc-12.2, 24",
    "tdd-1.28, rmc-64, 6",
    "tdd-1.28, rmc-144, 2",
    "tdd-3.84, rmc-12.2, 48",
    "tdd-3.84, rmc-384, 4"
  })
  void thoseWhoFindNoCodeAreBlocked(String air, String service, int room) {
    Scenario scenario =
        network(
            "air_interface=" + air,
            "layout.sites=1",
            "layout.sectors=1",
            "layout.users.per_cell=60",
            "layout.users.service=" + service);
    assertThat(scenario.blockedUsers()).hasSize(60 - room);
    assertThat(scenario.warnings())
        .anyMatch(warning -> warning.contains((60 - room) + " of 60 users found no free code"));
    assertThat(scenario.withLayoutExpanded().blockedUsers()).isEqualTo(scenario.blockedUsers());
    assertThat(
            heard(scenario).stream()
                .map(h -> h.setup.channel().physical())
                .map(own -> List.of(own.slots(), Set.copyOf(own.midambles().values()))))
        .hasSize(2 * room)
        .doesNotHaveDuplicates();
  }

  /**
   * The distance is Kolmogorov and Smirnov's. Users of a drop are not independent, so its bound is
   * loose.
   */
  @Test
  void withWrapAroundAnOuterCellIsLikeTheCentre() {
    assertThat(centreAgainstRing(true)).isLessThan(0.07);
    assertThat(centreAgainstRing(false)).isGreaterThan(0.1);
  }

  private static double centreAgainstRing(boolean wrapped) {
    List<Heard> all =
        IntStream.range(0, 30)
            .mapToObj(
                seed ->
                    network(
                        "layout.wrap_around=" + wrapped,
                        "layout.sectors=1",
                        "layout.users={per_cell: 16, drop_seed: " + seed + "}"))
            .flatMap(scenario -> heard(scenario).stream())
            .toList();
    return new org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest()
        .kolmogorovSmirnovStatistic(
            all.stream()
                .filter(h -> h.setup.transmitter().id().equals("cell-1"))
                .mapToDouble(Heard::sinrDb)
                .toArray(),
            all.stream()
                .filter(h -> !h.setup.transmitter().id().equals("cell-1"))
                .mapToDouble(Heard::sinrDb)
                .toArray());
  }

  @ParameterizedTest
  @CsvSource({"19, 1", "37, 1", "19, 3"})
  void threeCarriersLeaveNoNeighboursOnOne(int sites, int sectors) {
    Coverage coverage = new Coverage(new HexGrid(sites, 1000), sectors, 0, Wrap.NONE);
    int[] plan = CarrierPlan.of(coverage, 3);
    for (int cell = 0; cell < plan.length; cell++) {
      for (int other : coverage.within(cell, 1)) {
        assertThat(
                coverage.contact(cell, other) == Coverage.Contact.BORDER
                    && plan[cell] == plan[other])
            .isFalse();
      }
    }
  }

  @Test
  void theDropSeedKeepsPlacesAndShadowing() {
    Function<String, Double> gain =
        seeds ->
            PairGain.db(
                network(seeds, "layout.users.drop_seed=5")
                    .receiver("user-3")
                    .radio()
                    .links()
                    .get(0),
                0);
    assertThat(gain.apply("seed=1")).isEqualTo(gain.apply("seed=2"));
  }

  @Test
  void anOverrideReachesALayoutsStations() {
    Scenario scenario =
        network(
            "receivers.user-2.noise_dbm=-90",
            "cells.cell-2b.sync.power_dbm=11",
            "layout.users.per_cell=1");
    assertThat(scenario.receiver("user-2").radio().noiseDbm()).hasValue(-90);
    assertThat(scenario.receiver("user-3").radio().noiseDbm()).hasValue(-104);
    assertThat(scenario.transmitter("cell-2b").orElseThrow().cell().sync().powerDbm())
        .isEqualTo(11);
    assertThatThrownBy(() -> network("receivers.user-999.noise_dbm=-90"))
        .hasMessageContaining("has no entry 'user-999'");
  }

  @Test
  void heightsAndTiltShapeALink() {
    Scenario scenario =
        Scenario.parse(
            """
        air_interface: tdd-1.28
        cells: [{id: c, cell_parameter: 1, position_m: [0, 0], height_m: 102, antenna: {gain_dbi: 15, downtilt_deg: 40}}]
        terminals: [{id: t, cell: c, position_m: [0, 100], height_m: 2, antenna: {gain_dbi: -2}, channels: [{id: u, slots: 1, codes: 1}]}]
        receivers: [{id: r, position_m: [100, 0], height_m: 2, antenna: {gain_dbi: 3}}, {id: base, cell: c}]
        propagation: {}
        """);
    double lossDb = 128.1 + 37.6 * Math.log10(0.1 * Math.sqrt(2));
    assertThat(PairGain.db(Scenarios.links(scenario).get(0), 0))
        .isCloseTo(15 - 3 + 3 - lossDb, within(1e-9));
    assertThat(scenario.receiver("base").radio().links())
        .singleElement()
        .satisfies(
            link -> assertThat(PairGain.db(link, 0)).isCloseTo(15 - 3 - 2 - lossDb, within(1e-9)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      layout.sites=8                          | layout.wrap_around: needs whole rings
      propagation=                            | users need links to find their cells
      layout.users.per_cell=1000              | pass the limit of 4096
      layout.users.service=rmc-384            | a service needs 4 of the slots
      layout.users.target_sinr_db=loud        | layout.users.target_sinr_db: 'loud'
      layout.users.up_slots=[9]               | names a slot that the frame lacks
      layout.users.down_slots=[1, 2]          | layout.users
      receivers=[{id: r, cell: cell-1a, height_m: 3}] | a base station has its cell's
      """)
  void aWrongLayoutIsRefusedWithItsPlace(String change, String cause) {
    assertThatThrownBy(() -> network(change))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
