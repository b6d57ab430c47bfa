package io.chipstream.benchmarks.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.phy.transmit.Transmitter;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The speed benchmark's workloads are what docs/performance.md says they are. */
class LoadedNetworkTest {
  @Test
  void mixHasLoadedCellsAndFourRayleighPathsAtWholeChips() {
    Scenario mix = ScenarioReader.parse(LoadedNetwork.MIX.yaml("random"));

    assertThat(mix.warnings())
        .as("its cells have the parameters 0 to 18, whose clashes cost no time")
        .allMatch(
            warning -> warning.contains("cell_parameter") || warning.contains("cell parameters"));
    assertThat(mix.transmitters()).hasSize(19);
    ComplexBuffer chips = new ComplexBuffer(mix.air().frame().chips());
    assertThat(
            new Transmitter(mix.transmitters().get(18), 0)
                .code(0, BlockFeed.EMPTY, chips)
                .get(0)
                .bursts())
        .as("with the beacon")
        .isEqualTo(13 * 16 + 1);
    assertThat(mix.receivers())
        .hasSize(16)
        .allMatch(r -> r.format() == SampleFormat.CI16 && r.radio().noiseDbm().isPresent());
    assertThat(links(mix))
        .hasSize(304)
        .allSatisfy(
            link -> {
              assertThat(link.course().at(1).dopplerCycles()).isEqualTo(222);
              assertThat(link.paths())
                  .extracting(LoadedNetworkTest::sixteenths, RadioPath::powerDb, RadioPath::riceKDb)
                  .containsExactly(
                      tuple(0L, 0.0, RadioPath.RAYLEIGH),
                      tuple(16L, -3.0, RadioPath.RAYLEIGH),
                      tuple(32L, -6.0, RadioPath.RAYLEIGH),
                      tuple(48L, -9.0, RadioPath.RAYLEIGH));
            });
  }

  @Test
  void theFractionalOneHasNoPathAtAWholeChip() {
    Scenario fractional = ScenarioReader.parse(new LoadedNetwork(19, 16, 1, true).yaml("random"));

    assertThat(links(fractional).stream().flatMap(link -> link.paths().stream()))
        .hasSize(4 * 304)
        .allMatch(path -> path.fades() && sixteenths(path) % 16 != 0);
  }

  @Test
  void networkHasArraysAndUsersThatSearchAndDecodeBothWays() {
    Scenario network =
        Scenario.read(Path.of(System.getProperty("chipstream.root"), UserRows.NETWORK));

    assertThat(network.transmitters()).hasSize(21 + 84);
    assertThat(network.transmitters()).filteredOn(t -> t.ports().array().size() == 8).hasSize(21);
    assertThat(network.receivers()).filteredOn(r -> r.search().isPresent()).hasSize(84);
    assertThat(network.receivers())
        .filteredOn(r -> r.radio().antennas().size() == 8)
        .flatMap(Receiver::decode)
        .hasSize(84);
    assertThat(network.receivers()).flatMap(Receiver::decode).hasSize(2 * 84);
    assertThat(links(network)).allMatch(link -> link.paths().size() == 6 && link.fades());
  }

  private static List<Link> links(Scenario scenario) {
    return scenario.receivers().stream().flatMap(r -> r.radio().links().stream()).toList();
  }

  private static long sixteenths(RadioPath path) {
    return Math.round(16 * path.delayChips());
  }
}
