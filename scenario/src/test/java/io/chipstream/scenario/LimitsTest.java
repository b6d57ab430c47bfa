package io.chipstream.scenario;

import static io.chipstream.scenario.Scenarios.fault;
import static io.chipstream.scenario.Scenarios.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final String HEAD = "air_interface: tdd-1.28\n";

  private static long linkCount(Scenario scenario) {
    return scenario.receivers().stream().mapToLong(r -> r.radio().links().size()).sum();
  }

  @Test
  void aFullMatrixOf256By256MayBeListed(@TempDir Path folder) throws IOException {
    StringBuilder text = new StringBuilder(HEAD + "cells:\n");
    IntStream.range(0, 256).forEach(i -> text.append("- {id: c" + i + ", cell_parameter: 1}\n"));
    text.append("receivers:\n");
    IntStream.range(0, 256).forEach(i -> text.append("- {id: r" + i + "}\n"));
    text.append("links:\n- &like {from: c0, to: r0, profile: case-3}\n");
    IntStream.range(1, 65_536)
        .forEach(i -> text.append("- {<<: *like, from: c" + i / 256 + ", to: r" + i % 256 + "}\n"));

    Path file = Files.writeString(folder.resolve("matrix.yaml"), text);
    assertThat(linkCount(ScenarioReader.read(file, List.of()))).isEqualTo(65_536);
  }

  @Test
  void orMadeByALayout() {
    String text = "layout: {sites: 256, receivers: 256, speed_kmh: 30}\npropagation: {}";
    assertThat(linkCount(ScenarioReader.parse(HEAD + text))).isEqualTo(65_536);
  }

  @Test
  void aliasesCountAsWhatTheyStandFor() {
    StringBuilder text = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 12; i++) {
      text.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ",").repeat(10)));
    }
    assertThat(fault(text.toString())).contains("limit of 4000000 values");
    assertThat(fault("a: &a " + "x".repeat(100_000) + "\nb: [" + "*a,".repeat(400) + "]"))
        .contains("limit of 33554432 characters");
    assertThat(fault("a: &a [*a]")).contains("no finished anchor");
  }

  @Test
  void nestingIsBoundedThroughAliasesToo() {
    String deep = "[".repeat(20) + "X" + "]".repeat(20);

    assertThat(fault("[".repeat(100_000))).contains("limit of 32");
    assertThat(fault("a: &a " + deep + "\nb: " + deep.replace("X", "*a")))
        .startsWith("line 2: values nest");
  }

  @Test
  void oneTokenIsBoundedButARunOfCommentsIsNot() {
    assertThat(fault(HEAD + "seed: " + "1".repeat(1 << 20)))
        .startsWith("line 2")
        .contains("262144");
    assertThat(fault(HEAD + "seed: 1e999999999")).contains("not a number");
    assertThat(ScenarioReader.parse("  # a link\n".repeat(50_000) + HEAD).seed()).isZero();
  }

  @Test
  void aFileThatIsTooLargeIsNotParsed(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("large.yaml"), new byte[Limits.FILE_BYTES + 1]);
    assertThatThrownBy(() -> ScenarioReader.read(file, List.of()))
        .hasMessageContaining("larger than the limit of 33554432 bytes");
  }

  @Test
  void countsAreBounded() {
    String channel = "{id: a, slots: 4, codes: 1},";

    assertThat(fault(HEAD + "cells: [&a {id: a}" + ", *a".repeat(4096) + "]"))
        .contains("has 4097 entries; allowed: 0 to 4096");
    assertThat(fault(HEAD + "layout: {sites: 2000, sectors: 3}")).contains("6000 cells", "4096");
    assertThat(
            fault(HEAD + "layout: {sites: 4000, cell: {channels: [" + channel.repeat(17) + "]}}"))
        .contains("68000 channels");
    assertThat(fault(HEAD + "layout: {sites: 300, receivers: 4000}\npropagation: {}"))
        .contains("1200000 placed pairs");
    assertThat(fault(HEAD + "layout: {sites: 300, receivers: 900}\npropagation: {}"))
        .contains("limit of 262144; raise min_gain_db");
    assertThat(fault(HEAD + "receivers: [{id: " + "é".repeat(65) + "}]")).contains("is too long");
  }

  @Test
  void aFloodOfFaultsIsCutShort() {
    assertThat(faults(HEAD + "links:\n" + "- {from: a}\n".repeat(5000))).hasSize(200);
  }
}
