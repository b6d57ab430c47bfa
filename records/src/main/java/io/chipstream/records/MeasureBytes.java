package io.chipstream.records;

import io.chipstream.engine.plan.Bytes;
import io.chipstream.engine.shard.ErrorBatches;
import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.SymbolFit;
import io.chipstream.engine.shard.Totals;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The bytes of what a run's totals hold beyond the {@code RunTotals} record. */
public final class MeasureBytes {
  private static final int VERSION = 1;

  private MeasureBytes() {}

  public static void write(Totals totals, DataOutput out) throws IOException {
    out.writeByte(VERSION);
    for (Score score : totals.scores()) {
      Measures measures = score.measures();
      out.writeDouble(measures.symbols().match());
      out.writeDouble(measures.symbols().detected());
      out.writeDouble(measures.symbols().sent());
      out.writeByte(measures.errors().doublings());
      out.writeByte(measures.errors().batches().size());
      for (ErrorBatches.Batch batch : measures.errors().batches()) {
        out.writeLong(batch.index());
        out.writeLong(batch.ttis());
        out.writeLong(batch.blocks());
        out.writeLong(batch.errors());
      }
      out.writeLong(measures.transmissions());
    }
    Bytes.write(totals.busyTtis(), out);
  }

  /** Adds what {@link #write} wrote to the rest of the same totals. */
  public static Totals read(Totals counts, DataInput in) throws IOException {
    Bytes.requireVersion("the run's measures", in.readByte(), VERSION);
    List<Score> scores = new ArrayList<>();
    for (Score score : counts.scores()) {
      SymbolFit symbols = new SymbolFit(in.readDouble(), in.readDouble(), in.readDouble());
      int doublings = in.readByte();
      List<ErrorBatches.Batch> batches = new ArrayList<>();
      for (int left = in.readByte(); left > 0; left--) {
        batches.add(
            new ErrorBatches.Batch(in.readLong(), in.readLong(), in.readLong(), in.readLong()));
      }
      Measures measures =
          new Measures(symbols, new ErrorBatches(doublings, batches), in.readLong());
      scores.add(score.plus(new Score("", "", "", 0, 0, 0, 0, 0, 0, measures)));
    }
    return new Totals(
        counts.clippedSamples(),
        scores,
        Bytes.readCounts(in),
        counts.kernels(),
        counts.firstFrameTimeMs());
  }
}
