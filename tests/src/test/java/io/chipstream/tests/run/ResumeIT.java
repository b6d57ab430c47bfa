package io.chipstream.tests.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.cli.Main;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.testbed.run.Manifest;
import io.chipstream.tests.Cli;
import io.chipstream.tests.TestBroker;
import io.chipstream.tests.own.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --state}, after an orderly stop. {@code RecoveryIT} kills runs. */
class ResumeIT {
  private static final int FRAMES = 60;

  @TempDir Path folder;

  @Test
  void theSameCallResumesAndAnyOtherIsRefused() throws Exception {
    Path scenario = Small.scenario(folder);
    Path state = folder.resolve("the state");
    Path out = folder.resolve("out");
    List<Object> call = List.of("--follow", "--frames", FRAMES, "--state", state, "--out", out);
    try (LiveRun live = new LiveRun(1)) {
      live.start(scenario, call.toArray());
      Small.blocks(FRAMES).subList(0, 31).forEach(block -> live.send(0, block));
      live.heartbeat(0, 31);
      live.awaitFrames(30);
      Cli stopped = live.stop();
      assertThat(stopped.status()).isEqualTo(Main.FAILED);
      assertThat(stopped.err()).contains("The same call resumes it");

      List<String> kafka = TestBroker.args(live.endpoint);
      Cli changed = Cli.run("run", scenario, kafka, call, "--set", "seed=1");
      assertThat(changed.status()).isEqualTo(Main.BAD_INPUT);
      assertThat(changed.err()).contains("whose scenario differed");

      Path aside = Files.move(out, folder.resolve("aside"));
      Cli.succeed("run", scenario, "--direct", "--frames=1", "--out", out);
      assertThat(Cli.run("run", scenario, kafka, call).err()).contains("holds another run's files");
      assertThat(out.resolve("probe.sigmf-data")).hasSize(12_800 * 4);
      Files.move(out, folder.resolve("other"));
      Files.move(aside, out);

      Small.blocks(FRAMES).subList(31, FRAMES).forEach(block -> live.send(0, block));
      live.heartbeat(0, FRAMES + 1);
      Cli resumed = Cli.succeed("run", scenario, kafka, call, "--parallelism", 2);
      assertThat(resumed.err()).contains("Resuming run");
      Cli again = Cli.succeed("run", scenario, kafka, call);
      assertThat(again.err()).contains("Already finished");

      Emulation run = new Emulation(again, live.endpoint, out);
      Emulation undisturbed = Emulation.on(live.endpoint, scenario, folder.resolve("plain"));
      assertThat(Arrays.mismatch(run.samples("probe"), undisturbed.samples("probe"))).isEqualTo(-1);
      assertThat(run.lines(RunFolder.DECODED))
          .hasSize(FRAMES)
          .isEqualTo(undisturbed.lines(RunFolder.DECODED));
      assertThat(run.summary().get("decoded")).isEqualTo(undisturbed.summary().get("decoded"));
      assertThat(TestBroker.read(live.endpoint, Topic.CHIPS)).hasSize(2 * FRAMES);
    }
  }

  @Test
  void retransmissionsGoOnAcrossAStop() throws Exception {
    Path scenario =
        Files.writeString(
            folder.resolve("harq.yaml"),
            """
      air_interface: tdd-1.28
      cells:
        - id: north
          cell_parameter: 1
          channels:
            - {id: fast, kind: hs-pdsch, slots: 4, codes: [1, 2], fill: random,
               high_speed: {block_bits: 100, processes: 7, redundancy_versions: [0, 1, 2, 3, 4, 5, 6, 7]}}
      receivers: [{id: probe, noise_dbm: 15, cell_search: false, decode: [north/fast]}]
      links: [{from: north, to: probe}]
      """);
    Path out = folder.resolve("out");
    List<Object> call =
        List.of("--follow", "--frames", 120, "--state", folder.resolve("state"), "--out", out);
    try (LiveRun live = new LiveRun(1)) {
      live.start(scenario, call.toArray());
      live.heartbeat(0, 80);
      live.awaitFrames(79);
      live.stop();
      live.heartbeat(0, 121);
      Cli.succeed("run", scenario, TestBroker.args(live.endpoint), call);
    }
    Path plain = Results.direct(scenario, "plain", "--frames", 120);
    assertThat(RunFolder.data(out, "probe")).hasSameBinaryContentAs(RunFolder.data(plain, "probe"));
    assertThat(out.resolve("channels.csv"))
        .hasSameTextualContentAs(plain.resolve("channels.csv"))
        .content()
        .contains("transmissions");
  }

  @Test
  void aFileThatWasPublishedInPartIsCompletedAndNothingGoesTwice() throws Exception {
    Path scenario = Small.scenario(folder);
    Path blocks = Files.write(folder.resolve("blocks.jsonl"), Small.blocks(10));
    Path state = folder.resolve("state");
    Path out = folder.resolve("out");
    Emulation first = Emulation.of(scenario, out, "--blocks", blocks, "--state", state);
    byte[] samples = first.samples("probe");

    // As a kill after the fourth record would have left the broker and the state folder.
    KafkaEndpoint endpoint = TestBroker.fresh();
    try (KafkaProducer<byte[], byte[]> producer = endpoint.newProducer()) {
      for (var record : TestBroker.read(first.endpoint(), Topic.BLOCKS).subList(0, 4)) {
        String topic = endpoint.topic(Topic.BLOCKS);
        producer
            .send(new ProducerRecord<>(topic, 0, record.key(), record.value(), record.headers()))
            .get();
      }
    }
    Manifest saved = Manifest.read(state.resolve("run.json"));
    saved.arguments().put("--topic-prefix", endpoint.topicPrefix());
    Path killed = Files.createDirectory(folder.resolve("killed"));
    saved.withInput(new long[] {0}, new long[0]).write(killed.resolve("run.json"));
    Emulation resumed =
        Emulation.on(endpoint, scenario, out, "--blocks", blocks, "--state", killed);

    assertThat(TestBroker.read(endpoint, Topic.BLOCKS)).hasSize(10);
    assertThat(Arrays.mismatch(resumed.samples("probe"), samples)).isEqualTo(-1);
  }
}
