package io.chipstream.operators.serialization;

import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.plan.Bytes;
import io.chipstream.engine.shard.Totals;
import io.chipstream.records.RunRecords;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * A run as it stands, which is the state of the operator that announces it.
 *
 * @param runId empty until the source has spoken
 * @param finished whether the run's end has been announced
 */
public record RunLedger(
    String runId,
    long startTimeMs,
    long frames,
    InputCounts input,
    Totals totals,
    boolean finished) {
  public static final RunLedger EMPTY =
      new RunLedger("", 0, 0, InputCounts.NONE, Totals.NONE, false);

  private static final int VERSION = 3;

  /** Version 1 is a {@code RunEvent} in Avro's single-object encoding, which starts with this. */
  private static final byte VERSION_1_MARK = (byte) 0xC3;

  public RunLedger after(RunNews news) {
    if (news instanceof RunNews.Opened opened) {
      return new RunLedger(opened.runId(), opened.startTimeMs(), frames, input, totals, finished);
    }
    if (news instanceof RunNews.Advanced advanced) {
      return new RunLedger(
          runId, startTimeMs, advanced.frames(), advanced.input(), totals, finished);
    }
    Totals sum = totals.plus(((RunNews.Counted) news).totals());
    return new RunLedger(runId, startTimeMs, frames, input, sum, finished);
  }

  public RunLedger ended() {
    return new RunLedger(runId, startTimeMs, frames, input, totals, true);
  }

  public byte[] toBytes() throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(256);
    out.writeByte(VERSION);
    out.writeUTF(runId);
    out.writeLong(startTimeMs);
    out.writeLong(frames);
    CountBytes.write(input, out);
    CountBytes.write(totals, out);
    out.writeBoolean(finished);
    return out.getCopyOfBuffer();
  }

  /** Reads every version that was released. */
  public static RunLedger of(byte[] bytes) throws IOException {
    if (bytes[0] == VERSION_1_MARK) {
      try {
        return ofVersion1(Wire.of(RunEvent.class).decode(bytes));
      } catch (UndecodableException e) {
        throw new IOException("the run's totals cannot be read: " + e.getMessage(), e);
      }
    }
    DataInputDeserializer in = new DataInputDeserializer(bytes);
    int version = in.readByte();
    Bytes.requireVersion("the run's totals", version, VERSION);
    return new RunLedger(
        in.readUTF(),
        in.readLong(),
        in.readLong(),
        CountBytes.readInput(in),
        version < VERSION ? CountBytes.readCounts(in) : CountBytes.readTotals(in),
        in.readBoolean());
  }

  private static RunLedger ofVersion1(RunEvent event) {
    RunTotals all = event.getTotals();
    return new RunLedger(
        event.getRunId(),
        event.getStartTimeMs(),
        event.getFrames(),
        new InputCounts(
            all.getBlocksAccepted(),
            all.getBlocksRejected(),
            all.getBlocksRepeated(),
            all.getBlocksAfterEnd()),
        RunRecords.totals(event),
        event.getState().equals(RunRecords.FINISHED));
  }
}
