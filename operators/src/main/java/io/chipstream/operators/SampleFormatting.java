package io.chipstream.operators;

import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.engine.shard.Totals;
import io.chipstream.records.ChipRecords;
import io.chipstream.records.StreamPlace;
import io.chipstream.scenario.Element;
import io.chipstream.schemas.avro.ChipFrame;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** The operator of {@link ChipRecords}. Its buffer is lent, so only a chained sink may follow. */
@SuppressWarnings("NullAway.Init")
public final class SampleFormatting extends ReceivingStage<ChipFrame> {
  private final int mostSampleBytes;
  private transient ChipRecords records;
  private transient Counter clippedSamples;

  public SampleFormatting(int mostSampleBytes) {
    this.mostSampleBytes = mostSampleBytes;
  }

  @Override
  void open(MetricGroup metrics) {
    records = new ChipRecords(mostSampleBytes);
    clippedSamples = metrics.counter("clippedSamples");
  }

  @Override
  void receive(ReceivedFrame frame) {
    if (frame.receiver().samples() && !frame.step().replay()) {
      long clipped = 0;
      for (Element element : frame.receiver().elements()) {
        clipped +=
            records.split(
                frame,
                element,
                record -> write(hashesChips() ? new HashedChips(record) : record, StreamPlace::of));
      }
      if (clipped > 0) {
        clippedSamples.inc(clipped);
        count(frame, Totals.clipped(frame.receiver().id(), clipped));
      }
    }
  }
}
