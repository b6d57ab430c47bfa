package io.chipstream.testbed.serve;

import io.chipstream.formats.folder.SampleCursor;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.record.RunReader;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;

/** Copies one stream's samples from the chips topic to a socket, each once and as cf32. */
public final class SampleStream {
  private final Element element;
  private final Receiver receiver;
  private final SampleSocket socket;
  private final Console console;
  private final SampleCursor cursor;
  private boolean saidDropping;
  private boolean hadGap;

  public SampleStream(Scenario scenario, Element element, SampleSocket socket, Console console) {
    this.element = element;
    this.receiver = element.receiver();
    this.socket = socket;
    this.console = console;
    this.cursor = new SampleCursor(scenario, element, 0, this::gap);
  }

  /** Copies from the run's first frame until the reader has been sent its last. */
  public void copy(RunLog log, BooleanSupplier stopped) {
    try (RunReader reader = RunReader.ofSamples(log, element.stream(), console)) {
      while (!reader.ended()) {
        reader.poll(record -> send((ChipFrame) record));
        if (stopped.getAsBoolean()) {
          return;
        }
      }
    }
    cursor.endAt(log.finished().orElseThrow().getFrames());
    socket.drain();
  }

  private void send(ChipFrame record) {
    ByteBuffer bytes = asFloats(cursor.take(record), record.getFullScaleDbm());
    socket.send(bytes, record.getSampleRateHz());
    if (!saidDropping && socket.dropping()) {
      saidDropping = true;
      console.warn(
          "a reader is slower than the sample rate, and misses samples; --socket push would wait");
    }
    console.progress("Serving frame " + record.getFrame());
  }

  private ByteBuffer asFloats(ByteBuffer stored, double fullScaleDbm) {
    if (receiver.format() == SampleFormat.CF32) {
      return stored;
    }
    ComplexBuffer decoded = receiver.format().decode(stored, fullScaleDbm);
    byte[] floats = new byte[decoded.length() * SampleFormat.CF32.sampleBytes()];
    SampleFormat.CF32.encode(decoded, 0, decoded.length(), fullScaleDbm, floats, 0);
    return ByteBuffer.wrap(floats);
  }

  private void gap(String description) {
    hadGap = true;
    console.warn(description);
  }

  public boolean hadGap() {
    return hadGap;
  }
}
