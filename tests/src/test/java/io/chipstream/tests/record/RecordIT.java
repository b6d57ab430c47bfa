package io.chipstream.tests.record;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.record.Recorder;
import io.chipstream.testbed.record.RunReader;
import io.chipstream.tests.Cli;
import io.chipstream.tests.Clients;
import io.chipstream.tests.TestBroker;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RecordIT {
  private static final JsonMapper JSON = new JsonMapper();
  private static final String PLAIN = "[{id: probe, cell_search: false}]";
  private static final String SEARCHING =
      "[{id: probe, cell_search: {window_frames: 2}}, {id: aux, format: ci16, cell_search: {window_frames: 2}}]";

  private final KafkaEndpoint kafka = TestBroker.fresh();
  @TempDir Path out;

  private Cli record(Object... more) {
    return Cli.run("record", TestBroker.args(kafka), "--out", out, List.of(more));
  }

  private JsonNode json(String name) throws IOException {
    return JSON.readTree(out.resolve(name).toFile());
  }

  private String sha512(String name) throws IOException, NoSuchAlgorithmException {
    return HexFormat.of()
        .formatHex(
            MessageDigest.getInstance("SHA-512").digest(Files.readAllBytes(out.resolve(name))));
  }

  private List<String> windows(String name) throws IOException {
    List<String> windows = new ArrayList<>();
    JsonLines.forEach(
        out.resolve(name),
        line -> windows.add(line.get("receiver").asText() + " " + line.get("first_frame")));
    return windows;
  }

  @Test
  void aRunBecomesSigmfAndSortedLinesWithEachRecordOnce() throws Exception {
    try (StagedRun run = new StagedRun(kafka, "one", SEARCHING)) {
      run.chips("aux", 0, 1, 2, 3).found("aux", 0).found("aux", 2).found("aux", 0).found("aux", 2);
      run.chips("probe", 0, 1, 2, 1, 2, 3).found("probe", 0).found("probe", 2).finish(4);

      assertThat(record().out()).isEqualTo("Recorded run one in " + out + ": 4 frames.\n");

      assertThat(out.resolve("probe.sigmf-data"))
          .hasBinaryContent(run.samples("probe", 0, 1, 2, 3));
      assertThat(out.resolve("aux.sigmf-data")).hasBinaryContent(run.samples("aux", 0, 1, 2, 3));
    }
    JsonNode meta = json("aux.sigmf-meta");
    assertThat(meta.at("/global/core:datatype").asText()).isEqualTo("ci16_le");
    assertThat(meta.at("/global/core:sha512").asText()).isEqualTo(sha512("aux.sigmf-data"));
    assertThat(meta.at("/global/chipstream:full_scale_dbm").asDouble()).isEqualTo(20);
    assertThat(meta.at("/captures/0/core:frequency").asLong()).isEqualTo(1_900_800_000);
    assertThat(meta.get("annotations").findValuesAsText("core:sample_start"))
        .containsExactly("0", "25600");
    assertThat(meta.at("/annotations/1/core:label").asText()).isEqualTo("cell 19");
    assertThat(json("run.sigmf-collection").at("/collection/core:streams/1/1").asText())
        .isEqualTo(sha512("aux.sigmf-meta"));
    assertThat(windows("cell-search.jsonl"))
        .containsExactly("probe 0", "aux 0", "probe 2", "aux 2")
        .isEqualTo(windows("truth.jsonl"));
    JsonNode truth = json("truth.jsonl").at("/cells/0");
    assertThat(truth.get("id").asText()).isEqualTo("north");
    assertThat(truth.get("timing_chips").asDouble()).isEqualTo(5);
  }

  @Test
  void aGapIsNamedAndLeftOutAndTheMetadataKeepsTheTime() throws Exception {
    try (StagedRun run = new StagedRun(kafka, "one", SEARCHING)) {
      run.chips("probe", 1, 4, 5)
          .chips("aux", 0, 1, 2, 3, 4)
          .found("probe", 2)
          .found("probe", 4)
          .finish(6);

      Cli call = record();

      assertThat(call.status()).isEqualTo(1);
      assertThat(call.err())
          .contains(
              "probe has a gap: samples 0 to 12799 (frames 0 to 0)",
              "probe has a gap: samples 25600 to 51199 (frames 2 to 3)",
              "aux has a gap: samples 64000 to 76799 (frames 5 to 5)",
              "cell-search.jsonl has a gap: only 2 of the run's 6");
      assertThat(out.resolve("probe.sigmf-data")).hasBinaryContent(run.samples("probe", 1, 4, 5));
    }
    JsonNode meta = json("probe.sigmf-meta");
    assertThat(meta.get("captures").findValuesAsText("core:sample_start"))
        .containsExactly("0", "12800");
    assertThat(meta.get("captures").findValuesAsText("core:global_index"))
        .containsExactly("12800", "51200");
    assertThat(meta.get("annotations").findValuesAsText("core:sample_start"))
        .containsExactly("12800");
  }

  @Test
  void theMetadataIsValidSigmf() throws Exception {
    try (StagedRun run = new StagedRun(kafka, "one", SEARCHING + "\nclock: wall")) {
      run.chips("probe", 0, 3).chips("aux", 0, 1, 2, 3).found("probe", 0).found("aux", 2).finish(4);
    }
    record();

    assertThat(SigmfSchemas.validate(out)).isEqualTo(3);
    assertThat(json("probe.sigmf-meta").at("/captures/1/core:datetime").asText())
        .isEqualTo("2023-11-14T22:13:20.030Z");
  }

  @Test
  void runsOnOneTopicAreNotMixedAndAnEarlierOnesFilesGoWhileTheUsersStay() throws Exception {
    try (StagedRun first = new StagedRun(kafka, "first", SEARCHING)) {
      first.chips("probe", 0, 1).chips("aux", 0, 1).found("probe", 0).found("aux", 0).finish(2);
      try (StagedRun second = new StagedRun(kafka, "second", PLAIN)) {
        second.chips("probe", 0).finish(1);
        assertThat(record("--run-id", "first").status()).isZero();
        assertThat(out.resolve("probe.sigmf-data")).hasBinaryContent(first.samples("probe", 0, 1));
        Files.copy(out.resolve("aux.sigmf-meta"), out.resolve("kept.sigmf-meta"));
        Files.copy(out.resolve("aux.sigmf-data"), out.resolve("kept.sigmf-data"));
        Files.writeString(
            out.resolve("summary.json"), "{\"run_id\": \"first\", \"link_chips_per_second\": 1}");
        Files.writeString(out.resolve("report.html"), "<p>My own report</p>");

        assertThat(record().out()).contains("run second");

        assertThat(out.resolve("probe.sigmf-data")).hasBinaryContent(second.samples("probe", 0));
      }
    }
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "probe.sigmf-data",
            "probe.sigmf-meta",
            "run.sigmf-collection",
            "cell-search.jsonl",
            "decoded.jsonl",
            "rejected.jsonl",
            "truth.jsonl",
            "kept.sigmf-data",
            "kept.sigmf-meta",
            "summary.json",
            "report.html");
    assertThat(json("summary.json").path("run_id").asText()).isEqualTo("second");
    assertThat(out.resolve("cell-search.jsonl")).isEmptyFile();
  }

  @Test
  void aRunThatIsNotThereIsNamedAndNothingIsLost() throws IOException {
    try (StagedRun run = new StagedRun(kafka, "one", PLAIN)) {
      run.chips("probe", 0).finish(1);
    }
    record();

    Cli call = record("--run-id", "onr", "--wait-s", 0);

    assertThat(call.status()).isEqualTo(2);
    assertThat(call.err()).contains("has no run \"onr\" (its latest are one)");
    assertThat(out.resolve("probe.sigmf-data")).isNotEmptyFile();
  }

  /** The sinks commit side by side, so the run's end can show before their last records. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReaderWaitsForTheRunsOwnLastTransaction(boolean behindAnothers) throws Exception {
    byte[] window =
        Wire.of(CellSearchResult.class)
            .encode(new CellSearchResult("one", "probe", 0L, 2, List.of()), Encoding.SINGLE_OBJECT);
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    List<SpecificRecord> read = new ArrayList<>();
    try (StagedRun run = new StagedRun(kafka, "one", PLAIN);
        KafkaProducer<byte[], byte[]> first =
            TestBroker.leftOpen(
                kafka, "first", Topic.CELL_SEARCH, behindAnothers ? new byte[1] : window)) {
      if (behindAnothers) {
        run.into(0).found("probe", 0);
      }
      run.finish(2);
      try (RunLog log = RunLog.open(kafka, "one");
          RunReader reader =
              RunReader.of(log, List.of(Topic.CELL_SEARCH), new Console(nowhere, nowhere))) {
        for (int poll = 0; poll < 20; poll++) {
          reader.poll(read::add);
          assertThat(reader.ended()).isFalse();
        }
        first.commitTransaction();
        while (!reader.ended()) {
          reader.poll(read::add);
        }
      }
    }
    assertThat(read).singleElement().isInstanceOf(CellSearchResult.class);
  }

  @Test
  void anotherRunsOpenTransactionDoesNotHoldUpTheEnd() throws Exception {
    try (StagedRun run = new StagedRun(kafka, "one", PLAIN).chips("probe", 0, 1).finish(2);
        KafkaProducer<byte[], byte[]> other =
            TestBroker.leftOpen(kafka, "other", Topic.CHIPS, new byte[1])) {
      assertThat(record().status()).isZero();
      other.abortTransaction();

      assertThat(out.resolve("probe.sigmf-data")).hasBinaryContent(run.samples("probe", 0, 1));
    }
  }

  @Test
  void aRecorderFollowsARunFreesTheBrokerStopsWithValidFilesAndResumes(@TempDir Path state)
      throws Exception {
    Recorder first = resumable(state);
    CompletableFuture<Recorder.Outcome> stopped = CompletableFuture.supplyAsync(first::record);
    try (StagedRun run = new StagedRun(kafka, "one", SEARCHING);
        KafkaAdmin admin = KafkaAdmin.connect(kafka)) {
      run.found("probe", 0).chips("probe", 0, 1).chips("aux", 0, 1);
      while (LongStream.of(admin.startOffsets(Topic.CHIPS)).sum() < 4) {
        Thread.sleep(50);
      }
      first.stop();
      assertThat(stopped.get().end()).isEmpty();
      assertThat(json("probe.sigmf-meta").at("/global/core:sha512").asText())
          .isEqualTo(sha512("probe.sigmf-data"));
      // What a recorder leaves when it is killed while writing.
      for (String torn : List.of("probe.sigmf-data", "cell-search.jsonl")) {
        Files.writeString(
            out.resolve(torn), "{\"run_id\":\"one\",\"rec", StandardOpenOption.APPEND);
      }
      run.chips("probe", 2).chips("aux", 2).found("aux", 0).finish(3);

      assertThat(resumable(state).record().gaps()).isZero();

      assertThat(out.resolve("probe.sigmf-data")).hasBinaryContent(run.samples("probe", 0, 1, 2));
    }
    assertThat(json("probe.sigmf-meta").at("/global/core:sha512").asText())
        .isEqualTo(sha512("probe.sigmf-data"));
    assertThat(windows("cell-search.jsonl")).containsExactly("probe 0", "aux 0");
  }

  private Recorder resumable(Path state) {
    PrintWriter quiet = new PrintWriter(new StringWriter());
    return new Recorder(kafka, "one", out, new Console(quiet, quiet))
        .deletingRecorded()
        .resumableFrom(state.resolve("progress.json"));
  }

  @Test
  void manyReceiversNeedFewOpenFilesAndLittleHeap(@TempDir Path scratch) throws Exception {
    List<String> ids =
        Stream.concat(Stream.of("probe"), IntStream.range(1, 256).mapToObj(i -> "r" + i)).toList();
    String receivers =
        ids.stream().map(id -> "{id: " + id + ", cell_search: false}").toList().toString();
    try (StagedRun run = new StagedRun(kafka, "one", receivers)) {
      IntStream.range(0, 4).forEach(frame -> ids.forEach(id -> run.chips(id, frame)));
      run.finish(4);
      // Each jar holds a descriptor; the receivers may have 64 between them.
      int files = System.getProperty("java.class.path").split(File.pathSeparator, -1).length + 64;

      Clients.run(
          scratch,
          "sh",
          "-c",
          "ulimit -n " + files + " && exec \"$@\"",
          "sh",
          Clients.chipstream("-Xmx64m"),
          "record",
          TestBroker.args(kafka),
          "--out",
          out);

      assertThat(out.resolve("r255.sigmf-data")).hasBinaryContent(run.samples("r255", 0, 1, 2, 3));
    }
    assertThat(json("run.sigmf-collection").at("/collection/core:streams")).hasSize(256);
  }
}
