package io.chipstream.jobs.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.clock.SourceState;
import io.chipstream.engine.clock.SourceStateSerializer;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.operators.HashedChips;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.avro.ChipFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/** A restored run relies on these very places. */
class ChipPlacesTest {
  @Test
  void partitionsCarryEvenBytes() {
    Scenario scenario =
        Scenario.parse(
            """
            air_interface: tdd-1.28
            cells: [{id: cell, cell_parameter: 0}]
            receivers:
              - {id: a, format: ci16, full_scale_dbm: 0}
              - {id: b, format: ci16, full_scale_dbm: 0}
              - {id: c}
              - {id: mute, samples: false}
              - {id: wide, samples_per_chip: 2}
            """);

    assertThat(ChipPlaces.of(scenario, 2)).isEqualTo(Map.of("wide", 0, "c", 1, "a", 1, "b", 1));
    assertThat(ChipPlaces.of(scenario, 8)).isEqualTo(Map.of("wide", 0, "c", 1, "a", 2, "b", 3));
  }

  @Test
  void aRunFromBeforeThemKeepsToTheHash() throws IOException {
    RunPlan plan =
        new RunPlan(
            Scenario.parse(
                "{air_interface: tdd-1.28, cells: [{id: cell, cell_parameter: 0}], receivers: [{id: probe}]}"),
            1);
    SourceSettings settings =
        new SourceSettings("run", 1, InputOrder.SORTED, new long[1], new long[1]);
    SourceStateSerializer serializer = new SourceStateSerializer();
    byte[] today = serializer.serialize(SourceState.initial(plan, settings, 0), Long.MAX_VALUE);
    SourceState older = serializer.deserialize(4, Arrays.copyOf(today, today.length - 1));
    byte[] again = serializer.serialize(older.atStart(new long[1]), Long.MAX_VALUE);

    assertThat(serializer.deserialize(serializer.getVersion(), today).hashesChips()).isFalse();
    assertThat(serializer.deserialize(serializer.getVersion(), again).hashesChips()).isTrue();

    int hashed = Utils.toPositive(Utils.murmur2("probe".getBytes(UTF_8))) % 8;
    TopicFit topic = new TopicFit("chips", 8, 1000, 0, Map.of("probe", (hashed + 1) % 8));
    AvroRecords<ChipFrame> sink =
        new AvroRecords<>(
            topic, ChipFrame.class, Encoding.BINARY, ChipFrame::getReceiver, Map.of());
    ChipFrame chips =
        new ChipFrame("run", "probe", 0L, 0L, 1.0, "cf32", 0.0, 0, ByteBuffer.allocate(8));
    ProducerRecord<byte[], byte[]> placed = sink.serialize(chips, null, null);
    byte[] value = placed.value().clone();
    ProducerRecord<byte[], byte[]> kept = sink.serialize(new HashedChips(chips), null, null);

    assertThat(placed.partition()).isEqualTo((hashed + 1) % 8);
    assertThat(kept.partition()).isEqualTo(hashed);
    assertThat(kept.value()).isEqualTo(value);
  }
}
