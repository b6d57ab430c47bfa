package io.chipstream.operators;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.schemas.avro.ChipFrame;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.Collector;

/**
 * Turns a receiver's frame into {@code ChipFrame} records, each small enough for Kafka. Their
 * samples lie in one buffer that is lent for the call, so only a chained sink may follow.
 */
@SuppressWarnings("NullAway.Init")
public final class SampleFormatting extends Stage<ReceiveEvent, ChipFrame> {
  private final int mostSampleBytes;
  private transient byte[] bytes;
  private transient Counter clippedSamples;

  public SampleFormatting(int mostSampleBytes) {
    this.mostSampleBytes = mostSampleBytes;
  }

  @Override
  void open(MetricGroup metrics) {
    bytes = new byte[mostSampleBytes];
    clippedSamples = metrics.counter("clippedSamples");
  }

  @Override
  public void processElement(ReceiveEvent event, Context context, Collector<ChipFrame> out) {
    if (event instanceof ReceiveEvent.Samples frame
        && frame.receiver().samples()
        && !event.step().replay()) {
      long clipped = format(frame, out);
      if (clipped > 0) {
        clippedSamples.inc(clipped);
        RunEvents.report(
            context, event.step(), t -> t.setClippedSamples(Map.of(frame.receiverId(), clipped)));
      }
    }
  }

  /** Splits the frame evenly, and returns how many of its samples clipped. */
  private long format(ReceiveEvent.Samples frame, Collector<ChipFrame> out) {
    int length = frame.samples().length();
    int most = mostSampleBytes / frame.receiver().format().sampleBytes();
    int parts = (length + most - 1) / most;
    int size = (length + parts - 1) / parts;
    long clipped = 0;
    for (int start = 0; start < length; start += size) {
      long began = System.nanoTime();
      ChipFrame record = record(frame, start, Math.min(size, length - start));
      clipped += record.getClippedSamples();
      worked(began);
      out.collect(record);
    }
    return clipped;
  }

  private ChipFrame record(ReceiveEvent.Samples frame, int start, int count) {
    SampleFormat format = frame.receiver().format();
    double fullScaleDbm = frame.receiver().fullScaleDbm();
    int length = frame.samples().length();
    return new ChipFrame(
        frame.step().runId(),
        frame.receiverId(),
        frame.frame(),
        frame.frame() * length + start,
        (double) length * FrameStructure.FRAMES_PER_SECOND,
        format.key(),
        fullScaleDbm,
        format.encode(frame.samples(), start, count, fullScaleDbm, bytes, 0),
        ByteBuffer.wrap(bytes, 0, count * format.sampleBytes()));
  }
}
