package io.chipstream.tests.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.jobs.SweepMain;
import io.chipstream.tests.Cli;
import io.chipstream.tests.TestBroker;
import io.chipstream.tests.report.Pages;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudiesIT {
  private static final Path CAPACITY = Cli.ROOT.resolve("examples/capacity.yaml");
  private static final String LINK =
      """
      air_interface: tdd-1.28
      frames: 60
      cells: [{id: -c, cell_parameter: 1, channels: [{id: u, slots: 4, codes: [1, 2], service: rmc-12.2, fill: random}]}]
      receivers: [{id: r, noise_dbm: 0, decode: [-c/u]}]
      links: [{from: -c, to: r, gain_db: -9, profile: case-3}]
      """;

  @TempDir Path folder;

  private List<Object> sweep(String out, Object... more) throws IOException {
    return List.of(
            Files.writeString(folder.resolve("link.yaml"), LINK),
            "--vary",
            "links.0.gain_db=-13:4:-5",
            "--seeds",
            2,
            "--until-errors",
            5,
            "--out",
            folder.resolve(out),
            List.of(more))
        .stream()
        .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
        .map(Object.class::cast)
        .toList();
  }

  private static List<CSVRecord> rows(Path file) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader()
        .get()
        .parse(new StringReader(Files.readString(file)))
        .getRecords();
  }

  @Test
  void aSweepsRowsAreTheSameAtAnyParallelismOnFlinkAndAfterAKill() throws Exception {
    Cli.succeed("sweep", sweep("one", "--parallelism", 1));
    Path table = folder.resolve("one/sweep.csv");
    List<CSVRecord> rows = rows(table);
    assertThat(rows).hasSize(12).allMatch(row -> row.get("transmitter").equals("'-c"));
    assertThat(rows.get(0).toList()).startsWith("-13", "0", "r");
    assertThat(Integer.parseInt(rows.get(0).get("blocks_sent"))).as("stopped early").isLessThan(20);
    assertThat(rows.get(10).get("blocks_sent")).isEqualTo("30");
    assertThat(Pages.shown(folder.resolve("one/sweep.html"), ""))
        .contains("-c/u-dtch at r", "links.0.gain_db", "<circle");

    Cli.succeed("sweep", sweep("many", "--parallelism", 8));
    assertThat(folder.resolve("many/sweep.csv")).hasSameBinaryContentAs(table);

    try (ClusterJar cluster = new ClusterJar(Files.createDirectory(folder.resolve("flink")))) {
      cluster.sweep(sweep("cluster", "--parallelism", 2));
    }
    assertThat(folder.resolve("cluster/sweep.csv")).hasSameBinaryContentAs(table);
    assertThat(folder.resolve("cluster/sweep.html"))
        .hasSameBinaryContentAs(folder.resolve("one/sweep.html"));

    Process doomed =
        new ProcessBuilder(
                Cli.strings(
                    Cli.ROOT.resolve("chipstream"), "sweep", sweep("killed", "--parallelism", 1)))
            .start();
    Path points = folder.resolve("killed/points");
    while (doomed.isAlive()
        && !(Files.exists(points)
            && points.toFile().list((in, name) -> name.endsWith(".json")).length > 0)) {
      Thread.sleep(5);
    }
    doomed.destroyForcibly().waitFor();
    assertThat(Cli.succeed("sweep", sweep("killed")).out())
        .containsPattern("[1-5] of them from before");
    assertThat(folder.resolve("killed/sweep.csv")).hasSameBinaryContentAs(table);

    Cli.succeed(
        "run",
        folder.resolve("link.yaml"),
        "--direct",
        "--set",
        "links.0.gain_db=-5",
        "--set",
        "seed=1",
        "--out",
        folder.resolve("run"));
    assertThat(rows(folder.resolve("run/channels.csv")).get(0).toList())
        .isEqualTo(rows.get(10).toList().subList(2, 18));
  }

  @Test
  void aPointThatFailsIsNamedAndTheOthersAreKept() throws Exception {
    Cli.succeed("sweep", sweep("out"));
    Path point = folder.resolve("out/points").toFile().listFiles()[0].toPath();
    Files.delete(point);
    Files.createDirectories(point.resolve("in-the-way"));
    Cli again = Cli.run("sweep", sweep("out"));
    assertThat(again.status()).isEqualTo(1);
    assertThat(again.err())
        .containsPattern("point \\d of 6 \\(links.0.gain_db=-\\d+, seed=\\d\\) failed");
    assertThat(rows(folder.resolve("out/sweep.csv"))).hasSize(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      receivers.nobody.noise_dbm=1,2 | has no entry 'nobody'
      receivers.r.noise=1            | unknown key 'noise'
      receivers.r.noise_dbm=0,500    | --vary receivers.r.noise_dbm=500
      links.0.phase_deg=0:0.01:99    | the limit is 10000
      cells.0.channels.u.fill=none   | fill: random
      """)
  void aWrongSweepIsRefusedBeforeAnyPointRuns(String varied, String cause) throws IOException {
    Cli call = Cli.run("sweep", sweep("out", "--vary", varied));
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains(cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aSweepNeverWritesOverAFileThatItsScenarioNames() throws IOException {
    String paths = "time_s,path,gain_db,delay_ns\n0,direct,0,1000\n";
    Path trace =
        Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("sweep.csv"), paths);
    Path scenario =
        Files.writeString(
            folder.resolve("traced.yaml"), LINK.replace("profile: case-3", "trace: out/sweep.csv"));

    Cli call = Cli.run("sweep", scenario, "--out", folder.resolve("out"));

    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("sweep.csv would be lost");
    assertThatThrownBy(
            () -> SweepMain.main(Cli.strings(scenario, "--out", folder.resolve("out").toUri())))
        .hasMessageContaining("sweep.csv would be lost");
    assertThat(trace).hasContent(paths);
  }

  @Test
  void theExpandedScenarioGivesTheLayoutsBytesThroughKafka() throws Exception {
    List<Object> keys =
        Stream.of(
                "frames=6",
                "layout.sectors=1",
                "layout.users.per_cell=1",
                "layout.users.direction=both",
                "layout.cell.array={elements: 2}",
                "layout.receivers=1",
                "layout.speed_kmh=50",
                "layout.carriers_mhz=[2017.4, 2019]",
                "layout.receiver.samples=true")
            .<Object>flatMap(key -> Stream.of("--set", key))
            .toList();
    Path plain =
        Files.writeString(
            folder.resolve("plain.yaml"), Cli.succeed("check", CAPACITY, keys, "--expand").out());
    assertThat(plain).content().doesNotContain("layout").contains("circuit");
    Cli.succeed(
        "run", CAPACITY, keys, "--direct", "--run-id", "same", "--out", folder.resolve("layout"));
    Cli.succeed(
        "run",
        plain,
        TestBroker.args(TestBroker.fresh()),
        "--run-id",
        "same",
        "--out",
        folder.resolve("plain"));
    assertThat(
            folder
                .resolve("layout")
                .toFile()
                .list((in, name) -> name.matches(".*(data|csv|jsonl)")))
        .hasSize(7 + 1 + 2 * 7 + 5)
        .allSatisfy(
            name ->
                assertThat(folder.resolve("plain").resolve(name))
                    .hasSameBinaryContentAs(folder.resolve("layout").resolve(name)));
    assertThat(Pages.show(folder.resolve("plain"), "user-1"))
        .contains("Downlink users by SINR", "Uplink users by SINR", "Detected SINR");
    JsonNode known =
        new JsonMapper().readTree(Cli.succeed("check", CAPACITY, keys, "--json").out());
    assertThat(known.at("/receivers/1/decode/0/sinr_db").asDouble())
        .isCloseTo(
            Double.parseDouble(rows(folder.resolve("plain/channels.csv")).get(0).get("sinr_db")),
            within(0.011));
  }

  @Test
  void coverageIsWhatAReceiverThereMakesOfTheBeacon() throws Exception {
    List<String> keys = List.of("--set", "layout.users=", "--set", "propagation.profile=static");
    Cli.succeed(
        "coverage",
        CAPACITY,
        keys,
        "--area-m",
        "-400,-300,400,300",
        "--step-m",
        100,
        "--out",
        folder);
    List<CSVRecord> grid = rows(folder.resolve("coverage.csv"));
    assertThat(grid).hasSize(9 * 7);
    CSVRecord point = grid.get(60);
    assertThat(point.toList()).startsWith("200.0", "300.0");
    Cli.succeed(
        "run",
        CAPACITY,
        keys,
        "--direct",
        "--out",
        folder.resolve("run"),
        "--set",
        "receivers=[{id: r, position_m: [200, 300], height_m: 1.5, noise_dbm: -104, samples_per_chip: 2, cell_search: false, decode: [%s/beacon]}]"
            .formatted(point.get("best_cell")));
    CSVRecord row = rows(folder.resolve("run/channels.csv")).get(0);
    Map.of("level_dbm", "signal_dbm", "sinr_db", "sinr_db")
        .forEach(
            (mapped, run) ->
                assertThat(Double.parseDouble(point.get(mapped)))
                    .isCloseTo(Double.parseDouble(row.get(run)), within(0.05)));
    assertThat(Pages.shown(folder.resolve("coverage.html"), "")).contains("Best cell", "oklch");
    assertThat(Cli.run("coverage", CAPACITY, "--step-m", 1, "--out", folder).err())
        .contains("the limits are 1000000 points");
  }
}
