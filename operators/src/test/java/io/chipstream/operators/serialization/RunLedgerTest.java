package io.chipstream.operators.serialization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.shard.ErrorBatches;
import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.SymbolFit;
import io.chipstream.engine.shard.Totals;
import io.chipstream.records.MeasureBytes;
import io.chipstream.records.RunRecords;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.RunEvent;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class RunLedgerTest {
  private static final InputCounts INPUT = new InputCounts(1, Map.of("late", 2L), 3, 4);
  private static final Totals TOTALS =
      new Totals(
          Map.of("zürich", 5L),
          List.of(
              new Score(
                  "r",
                  "t",
                  "c",
                  6,
                  7,
                  8,
                  9,
                  10,
                  11,
                  new Measures(
                      new SymbolFit(1, 2, 3),
                      new ErrorBatches(1, List.of(new ErrorBatches.Batch(2, 3, 6, 7))),
                      12))),
          Map.of("t/c", 13L),
          "vector",
          12);
  private static final RunLedger LEDGER = new RunLedger("run", 13, 14, INPUT, TOTALS, true);
  private static final RunLedger UNMEASURED =
      new RunLedger(
          "run",
          13,
          14,
          INPUT,
          new Totals(
              TOTALS.clippedSamples(),
              List.of(new Score("r", "t", "c", 6, 7, 8, 9, 10, 11, Measures.NONE)),
              Map.of(),
              "vector",
              12),
          true);

  @Test
  void comesBackFromItsBytes() throws IOException {
    assertThat(RunLedger.of(LEDGER.toBytes())).isEqualTo(LEDGER);
  }

  @Test
  void version1WasTheRecordOfTheRunsEnd() throws IOException {
    RunEvent event = RunRecords.finished("run", "", 13, 14, INPUT, TOTALS);

    assertThat(RunLedger.of(Wire.of(RunEvent.class).encode(event, Encoding.SINGLE_OBJECT)))
        .isEqualTo(UNMEASURED);
  }

  @Test
  void version2EndedBeforeTheMeasures() throws IOException {
    DataOutputSerializer measures = new DataOutputSerializer(64);
    MeasureBytes.write(TOTALS, measures);
    byte[] whole = LEDGER.toBytes();
    byte[] old = Arrays.copyOf(whole, whole.length - measures.length());
    old[0] = 2;
    old[old.length - 1] = whole[whole.length - 1];
    assertThat(RunLedger.of(old)).isEqualTo(UNMEASURED);
  }

  @Test
  void theEndsHeaderHoldsWhatItsRecordCannot() {
    assertThat(RunRecords.totals(RunRecords.finished("run", "", 13, 14, INPUT, TOTALS)))
        .isEqualTo(TOTALS);
  }

  @Test
  void aLaterVersionIsRefusedByName() {
    assertThatThrownBy(() -> RunLedger.of(new byte[] {4})).hasMessageContaining("version 4");
  }

  @Test
  void newsCrossTheNetworkWhole() throws IOException {
    RunNewsSerializer serializer = new RunNewsSerializer();
    for (RunNews news :
        List.of(
            new RunNews.Opened(
                "run", 1, "ü".repeat(70_000), RunNews.Fate.ABORTED, RunNews.Fate.COMMITTED),
            new RunNews.Advanced(2, INPUT),
            new RunNews.Counted(TOTALS))) {
      DataOutputSerializer out = new DataOutputSerializer(64);
      serializer.serialize(news, out);
      assertThat(serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer())))
          .isEqualTo(news);
    }
  }
}
