package io.chipstream.operators;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.scenario.Receiver;
import java.nio.ByteBuffer;

/** What leaves propagation: the step, then the frames that its receivers made. */
public sealed interface ReceiveEvent {
  Step step();

  /** The frames of a step are about to come. */
  record StepStart(Step step) implements ReceiveEvent {}

  /**
   * A receiver's frame. Several operators read its buffer, lent for the call; none may change it.
   */
  record Samples(Step step, Receiver receiver, long frame, ComplexBuffer samples)
      implements ReceiveEvent {

    String receiverId() {
      return receiver.radio().id();
    }

    /** The samples as a recording holds them, so that searching one gives the job's own results. */
    ComplexBuffer asRecorded() {
      SampleFormat format = receiver.format();
      if (format == SampleFormat.CF32) {
        return samples;
      }
      byte[] bytes = new byte[samples.length() * format.sampleBytes()];
      format.encode(samples, 0, samples.length(), receiver.fullScaleDbm(), bytes, 0);
      return format.decode(ByteBuffer.wrap(bytes), receiver.fullScaleDbm());
    }
  }
}
