package io.chipstream.operators.serialization;

import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.plan.Bytes;
import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.Totals;
import io.chipstream.records.MeasureBytes;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The bytes of a run's counts. Checkpoints hold them, so a change needs a new {@link RunLedger}.
 */
final class CountBytes {
  private CountBytes() {}

  static void write(InputCounts input, DataOutput out) throws IOException {
    out.writeLong(input.accepted());
    Bytes.write(input.rejected(), out);
    out.writeLong(input.repeated());
    out.writeLong(input.afterEnd());
  }

  static InputCounts readInput(DataInput in) throws IOException {
    return new InputCounts(in.readLong(), Bytes.readCounts(in), in.readLong(), in.readLong());
  }

  static void write(Totals totals, DataOutput out) throws IOException {
    Bytes.write(totals.clippedSamples(), out);
    out.writeInt(totals.scores().size());
    for (Score score : totals.scores()) {
      out.writeUTF(score.receiver());
      out.writeUTF(score.transmitter());
      out.writeUTF(score.channel());
      out.writeLong(score.blocksSent());
      out.writeLong(score.blockErrors());
      out.writeLong(score.blocksMissed());
      out.writeLong(score.blocksInvented());
      out.writeLong(score.bitsCompared());
      out.writeLong(score.bitErrors());
    }
    out.writeUTF(totals.kernels());
    out.writeLong(totals.firstFrameTimeMs());
    MeasureBytes.write(totals, out);
  }

  static Totals readTotals(DataInput in) throws IOException {
    return MeasureBytes.read(readCounts(in), in);
  }

  /** All that a ledger of version 2 has of them. */
  static Totals readCounts(DataInput in) throws IOException {
    Map<String, Long> clipped = Bytes.readCounts(in);
    List<Score> scores = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      scores.add(
          new Score(
              in.readUTF(),
              in.readUTF(),
              in.readUTF(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.readLong(),
              Measures.NONE));
    }
    return new Totals(clipped, scores, Map.of(), in.readUTF(), in.readLong());
  }
}
