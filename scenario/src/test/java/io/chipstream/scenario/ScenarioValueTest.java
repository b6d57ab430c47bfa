package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.scenario.spec.CellSpec;
import io.chipstream.scenario.spec.ChannelSpec;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.LinkSpec;
import io.chipstream.scenario.spec.Location;
import io.chipstream.scenario.spec.ReceiverSpec;
import io.chipstream.scenario.spec.ScenarioSpec;
import io.chipstream.scenario.spec.SearchSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScenarioValueTest {
  private static final String YAML =
      """
      air_interface: tdd-1.28
      frames: 40
      cells:
      - {id: north, cell_parameter: 19, channels: [{id: alice, slots: [4], codes: [1, 2], fill: pn9}]}
      receivers:
      - {id: probe, noise_dbm: -100, decode: [north/alice]}
      links:
      - {from: north, to: probe, gain_db: -70.5}
      """;
  private static final ChannelSpec ALICE =
      ChannelSpec.of("alice").withSlots(4).withCodes(1, 2).withFill(Fill.PN9);

  private static ScenarioBuilder builder(ChannelSpec... channels) {
    return Scenario.builder(AirInterface.TDD_1_28)
        .frames(40)
        .cell(CellSpec.of("north", 19).withChannels(channels))
        .receiver(ReceiverSpec.of("probe").withNoiseDbm(-100).withDecode("north/alice"))
        .link(LinkSpec.of("north", "probe").withGainDb(-70.5));
  }

  private static void assertSameNetwork(Scenario actual, Scenario expected) {
    assertThat(actual.transmitters()).isEqualTo(expected.transmitters());
    assertThat(actual.receivers()).hasSameSizeAs(expected.receivers());
    for (int i = 0; i < expected.receivers().size(); i++) {
      Receiver got = actual.receivers().get(i);
      Receiver wanted = expected.receivers().get(i);
      assertThat(got.radio().noiseDbm()).isEqualTo(wanted.radio().noiseDbm());
      assertThat(got.radio().links().stream().map(link -> link.course().at(0.5)))
          .isEqualTo(wanted.radio().links().stream().map(link -> link.course().at(0.5)).toList());
      assertThat(Truth.cells(actual, got, 8, 2)).isEqualTo(Truth.cells(expected, wanted, 8, 2));
    }
  }

  @Test
  void aBuiltScenarioIsTheOneThatItsFileGives() {
    Scenario built = builder(ALICE).build();

    assertThat(built).isEqualTo(Scenario.parse(YAML)).hasSameHashCodeAs(Scenario.parse(YAML));
    assertThat(built.receivers()).isEqualTo(Scenario.parse(YAML).receivers());
    assertThat(built.toYaml()).isEqualTo(YAML);
  }

  @Property(seed = "91", tries = 200, shrinking = ShrinkingMode.OFF)
  void writtenAndReadItIsTheSameValue(@ForAll long seed) {
    ScenarioSpec spec = new RandomSpecs(seed).next();
    Scenario built = Scenario.of(spec);
    Scenario read = Scenario.parse(built.toYaml());

    assertThat(read.spec()).isEqualTo(spec);
    assertThat(read).isEqualTo(built);
    assertThat(Scenario.parse(built.text())).isEqualTo(built);
    assertSameNetwork(built.withLayoutExpanded(), built);
  }

  @ParameterizedTest
  @MethodSource("io.chipstream.scenario.Scenarios#files")
  void everyExampleAndVectorComesBack(Path file) {
    Scenario read = Scenario.read(file);

    for (Scenario again : List.of(Scenario.parse(read.toYaml()), read.toBuilder().build())) {
      assertThat(again.spec()).isEqualTo(read.spec());
      assertThat(again).isEqualTo(read);
      assertSameNetwork(again, read);
    }
  }

  @Test
  void theDigestIsOfTheValueAndNotOfItsSpelling() {
    String respelt = "frames: 4e1\n" + YAML.replace("frames: 40\n", "").replace("[4]", "0x4");
    String digest = Scenario.parse(YAML).digest();

    // Stored runs know their scenario by it. It is that of the text above.
    assertThat(digest)
        .isEqualTo("431f1b35717217af37ecf046e63430bf8c6d4c92be445b29183001c4d8d02fe7");
    assertThat(Scenario.parse(respelt).digest()).isEqualTo(digest);
    assertThat(Scenario.parse(YAML).with("seed", 1).digest()).isNotEqualTo(digest);
  }

  @Test
  void theDigestIsOfATablesCodesAndNotOfItsName(@TempDir Path folder) throws IOException {
    Scenario plain = Scenario.parse(YAML);
    Scenario first = plain.with("code_tables.sync_ul", table(folder.resolve("a"), 1));
    Scenario copy = plain.with("code_tables.sync_ul", table(folder.resolve("b"), 1));
    Scenario other = plain.with("code_tables.sync_ul", table(folder.resolve("a"), 2));

    assertThat(first.digest()).isEqualTo(copy.digest()).isNotEqualTo(other.digest());
    assertThat(Scenario.parse(first.toYaml()).spec()).isEqualTo(first.spec());
    assertThat(first.spec().codeTables().orElseThrow().syncUl()).hasSize(256);
  }

  private static Path table(Path file, long seed) throws IOException {
    Random random = new Random(seed);
    HexFormat hex = HexFormat.of();
    return Files.write(
        file,
        Stream.generate(
                () -> hex.toHexDigits(random.nextLong()) + hex.toHexDigits(random.nextLong()))
            .limit(256)
            .toList());
  }

  @Test
  void faultsOfABuiltValueNameTheirPaths() {
    ScenarioBuilder wrong =
        builder(ALICE.withCodes(17))
            .receiver(
                ReceiverSpec.of("far").withNoiseDbm(Double.NaN).withLocation(Location.along()))
            .link(LinkSpec.of("nort", "probe"));

    assertThatThrownBy(wrong::build)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(
            "the scenario has 4 faults:",
            "\n  cells.north.channels.alice.codes.0: '17' is out of range",
            "\n  receivers.far.noise_dbm: 'NaN' is not a number",
            "\n  receivers.far.track: has 0 entries",
            "\n  links.1.from: no cell or terminal has the id 'nort' (did you mean north?)");
  }

  @Test
  void aClashNamesBothPathsAndAWarningItsOwn() {
    assertThatThrownBy(builder(ALICE, ALICE.withId("bob"))::build)
        .hasMessageContainingAll("cells.north.channels.bob", "(cells.north.channels.alice)")
        .hasMessageNotContaining("line");
    assertThat(builder(ALICE).build().with("links.0.gain_db", 70).warnings())
        .containsExactly("links.0.gain_db: this link amplifies; a path loss is a negative gain");
  }

  @Test
  void aChangeGivesACopyAsSetWould() {
    Scenario scenario = Scenario.parse(YAML);
    Scenario changed =
        scenario
            .with("receivers.probe.noise_dbm", -90)
            .with("receivers.*.format", SampleFormat.CI16)
            .with("receivers.0.cell_search", SearchSpec.off())
            .with("cells.north.channels.alice.slots", List.of(4, 5))
            .without("frames");

    assertThat(changed)
        .isEqualTo(
            scenario.withOverrides(
                "receivers.probe.noise_dbm=-90",
                "receivers.probe.format=ci16",
                "receivers.probe.cell_search=no",
                "cells.north.channels.alice.slots=[4, 5]",
                "frames="));
    assertThat(changed.receivers().get(0).radio().noiseDbm()).hasValue(-90);
    assertThat(changed.frames()).isEmpty();
    assertThat(scenario.toYaml()).isEqualTo(YAML);
  }

  @Test
  void aWrongChangeIsNamed() {
    Scenario scenario = Scenario.parse(YAML);

    assertThatThrownBy(() -> scenario.with("receivers.prob.noise_dbm", 1))
        .hasMessageContaining("\n  receivers has no entry 'prob' (did you mean probe?)");
    assertThatThrownBy(() -> scenario.with("receivers.probe.noise", 1))
        .hasMessageContaining("\n  receivers.probe: unknown key 'noise'");
    assertThatThrownBy(() -> scenario.with("cells..id", 1)).hasMessageContaining("is not a path");
    assertThatThrownBy(() -> scenario.with("seed", new int[1]))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("holds no int[]");
  }

  @Test
  void aChangedLayoutIsPlannedAgain() {
    Scenario small = Scenario.builder(AirInterface.TDD_1_28).layout(LayoutSpec.of(1)).build();

    assertThat(small.with("layout.sites", 7).transmitters()).hasSize(7);
  }

  @Test
  void anExpandedLayoutListsItsCellsAndMovingReceivers() {
    Scenario city = Scenario.read(Scenarios.ROOT.resolve("examples/city.yaml"));
    Scenario resting = city.with("layout.speed_kmh", 0);
    Scenario plain = resting.withLayoutExpanded();

    assertThat(plain.spec().layout()).isEmpty();
    assertThat(plain.spec().cells()).hasSize(57);
    assertSameNetwork(plain, resting);
    Scenario moving = city.with("layout.speed_kmh", 3);
    assertSameNetwork(moving.withLayoutExpanded(), moving);
  }
}
