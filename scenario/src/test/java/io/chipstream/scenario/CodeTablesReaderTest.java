package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.CodeTable;
import io.chipstream.phy.air.CodeTables.Replaceable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CodeTablesReaderTest {
  private static final String SCENARIO =
      """
      air_interface: tdd-3.84
      code_tables: {midambles_456: table.txt}
      cells: [{id: a, cell_parameter: 0}]
      receivers: [{id: r, noise_dbm: 0}]
      links: [{from: a, to: r}]
      """;

  /** The stand-in backwards: a table with good spectra that is not the built-in one. */
  private final List<String> rows = reversedRows(Replaceable.MIDAMBLES_456.standIn());

  @TempDir Path folder;

  private static List<String> reversedRows(CodeTable table) {
    return IntStream.range(0, table.size())
        .mapToObj(i -> hex(table.code(table.size() - 1 - i)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static String hex(byte[] chips) {
    byte[] bits = new byte[chips.length];
    IntStream.range(0, bits.length).forEach(i -> bits[i] = (byte) (chips[i] > 0 ? 1 : 0));
    return HexFormat.of().withUpperCase().formatHex(PackedBits.pack(bits));
  }

  private String table(BiFunction<Integer, String, String> row) {
    return IntStream.range(0, rows.size())
        .mapToObj(i -> row.apply(i, rows.get(i)) + "\n")
        .collect(Collectors.joining());
  }

  private String labelled() {
    return table((i, hex) -> "mPL" + i + " " + hex);
  }

  private Scenario read(String table) throws IOException {
    Files.writeString(folder.resolve("table.txt"), table);
    return ScenarioReader.read(Files.writeString(folder.resolve("s.yaml"), SCENARIO), List.of());
  }

  private static String broken(String hex, int width, String between) {
    return hex.replaceAll("(.{" + width + "})(?=.)", "$1" + between);
  }

  static Stream<BiFunction<Integer, String, String>> styles() {
    String page =
        "\n3GPP TS 25.221 V4.0.0 (2001-03)\n47\nCode ID  Basic Midamble Codes mPL of length P=456";
    return Stream.of(
        (i, hex) -> hex,
        (i, hex) -> "0x" + hex.toLowerCase(Locale.ROOT) + "  # code " + i,
        (i, hex) -> broken(hex, 2, " "),
        (i, hex) -> broken(hex, 56, "\r\n"),
        (i, hex) -> i + "\t" + broken(hex, 56, "\n"),
        (i, hex) -> (i + 1) + ".\n" + hex,
        (i, hex) -> "| mPL" + i + " | " + hex + " |",
        (i, hex) -> "mPL " + i + "\n" + broken(hex, 56, "\n") + (i % 30 == 0 ? page : ""),
        (i, hex) -> (i == 0 ? page + "\n" : "") + "m_PL" + i + ": " + broken(hex, 37, "\u200B\n"));
  }

  @ParameterizedTest
  @MethodSource("styles")
  void readsATableHoweverItWasPasted(BiFunction<Integer, String, String> style) throws IOException {
    Scenario scenario = read(table(style));
    Files.delete(folder.resolve("table.txt"));
    CodeTable shipped =
        ScenarioReader.parse(scenario.text()).tables().get(Replaceable.MIDAMBLES_456);

    assertThat(IntStream.range(0, 128).mapToObj(i -> hex(shipped.code(i)))).isEqualTo(rows);
    assertThat(scenario.warnings()).isEmpty();
    assertThat(scenario.standInTables()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Replaceable.class)
  void readsTwoColumnsOfEachTableWithoutAWarning(Replaceable which) throws IOException {
    List<String> codes = reversedRows(which.standIn());
    int half = codes.size() / 2;
    List<String> lines =
        IntStream.range(0, half)
            .mapToObj(i -> i + " " + codes.get(i) + " " + (half + i) + " " + codes.get(half + i))
            .toList();
    CodeTableFile file = CodeTableFile.read(Files.write(folder.resolve("t"), lines), which);

    assertThat(hex(file.table().code(half + 1))).isEqualTo(codes.get(half + 1));
    assertThat(file.warnings()).isEmpty();
  }

  @Test
  void refusesAWrongCountLengthOrDigit() {
    String good = labelled();
    String row = rows.get(12);

    assertThatThrownBy(() -> read(good.replace("mPL12 " + row, "")))
        .hasMessageContaining(
            "line 2: code_tables.midambles_456: in 'table.txt', there are 127 codes, without 12; allowed: 128");
    assertThatThrownBy(() -> read(good.replace(row, row.substring(1))))
        .hasMessageContaining("code 12, from line 13, has 113 hex digits; allowed: 114");
    assertThatThrownBy(() -> read(good.replace(row, "O" + row.substring(1))))
        .hasMessageContaining("line 13 has 'O' among its hex digits");
    assertThatThrownBy(() -> read(good.replace("mPL12 ", "mPL11 ")))
        .hasMessageContaining("code 11 is at both line 12 and line 13");
    assertThatThrownBy(() -> read("")).hasMessageContaining("there are 0 codes");
  }

  @Test
  void warnsOfAnUnevenSpectrumAndOfARepeat() throws IOException {
    String row = rows.get(40);
    rows.set(40, row.substring(0, 20) + row.substring(21, 60) + "0" + row.substring(60));
    rows.set(9, rows.get(8));

    assertThat(read(labelled()).warnings())
        .satisfiesExactly(
            first ->
                assertThat(first).containsPattern("typing slip.* in code 40 \\([\\d.]+ dB\\)$"),
            second -> assertThat(second).endsWith("code 9 repeats code 8"));
  }

  @Test
  void textThatIsNotAFileOpensNoFile() {
    assertThat(Scenarios.fault(SCENARIO)).contains("can name no file");
  }

  @Property(seed = "33", tries = 200)
  void aDamagedTableIsRefusedOrWhole(@ForAll long seed) {
    Random random = new Random(seed);
    List<BiFunction<Integer, String, String>> styles = styles().toList();
    StringBuilder text = new StringBuilder(table(styles.get(random.nextInt(styles.size()))));
    List<String> pieces = List.of("", " ", "\n", "#", "0x", "mPL", " 7 ", "999.", "\n1)\n", "é");
    for (int edits = 0; edits < 2; edits++) {
      int at = random.nextInt(random.nextBoolean() ? 8 : text.length());
      text.replace(at, at + random.nextInt(3), pieces.get(random.nextInt(pieces.size())));
    }
    PastedTable table = PastedTable.parse(text.toString(), Replaceable.MIDAMBLES_456);

    assertThat(table.faults().isEmpty() ? table.rows() : rows)
        .hasSize(128)
        .allMatch(row -> row.matches("[0-9A-F]{114}"));
  }
}
