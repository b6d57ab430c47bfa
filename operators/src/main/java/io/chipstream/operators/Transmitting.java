package io.chipstream.operators;

import io.chipstream.phy.transmit.TransmitStage;
import org.apache.flink.util.Collector;

/** Takes each transmitter's frame through one {@link TransmitStage}. */
public final class Transmitting extends Stage<TransmitEvent, TransmitEvent> {
  private final TransmitStage stage;

  public Transmitting(TransmitStage stage) {
    this.stage = stage;
  }

  @Override
  public void processElement(TransmitEvent event, Context context, Collector<TransmitEvent> out) {
    if (event instanceof TransmitEvent.Sending sending) {
      long start = System.nanoTime();
      stage.apply(sending.frame());
      worked(start);
    }
    out.collect(event);
  }
}
