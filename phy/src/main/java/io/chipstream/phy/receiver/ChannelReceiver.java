package io.chipstream.phy.receiver;

import io.chipstream.phy.coding.ChannelDecoder;
import io.chipstream.phy.coding.SoftFrame;
import java.util.ArrayList;
import java.util.List;

/** Receives and decodes one channel, a frame of its transmitter at a time. */
final class ChannelReceiver {
  private DecodeSetup setup;
  private final SampleHistory samples;
  private final Demodulator demodulator;
  private final ChannelDecoder decoder;
  private long nextFrame = -1;

  ChannelReceiver(DecodeSetup setup, SampleHistory samples) {
    this.setup = setup;
    this.samples = samples;
    demodulator = new Demodulator(setup, samples);
    decoder = setup.newDecoder();
  }

  void steer(DecodeSetup steered) {
    setup = steered;
    demodulator.steer(steered);
  }

  void watch(SymbolWatcher watcher) {
    demodulator.watch(watcher);
  }

  /** Takes in every frame of the transmitter that has fully arrived by the end of this one. */
  List<Decoded> catchUp(long receiverFrame) {
    if (nextFrame < 0) {
      nextFrame = setup.firstFrameReadyAt(receiverFrame);
    }
    List<Decoded> blocks = new ArrayList<>();
    while (setup.readyFrame(nextFrame) <= receiverFrame) {
      blocks.addAll(receive(nextFrame++));
    }
    return blocks;
  }

  /** Takes in the next frame early, if its paths turn out short enough for it to have arrived. */
  List<Decoded> finish() {
    if (nextFrame < 0
        || setup.expectedChip(nextFrame, demodulator.lastSlotStart()) >= samples.endChip()) {
      return List.of();
    }
    List<Decoded> blocks = receive(nextFrame);
    if (demodulator.heardUntil() > samples.endChip()) {
      return List.of();
    }
    nextFrame++;
    return blocks;
  }

  long nextFrame() {
    return nextFrame;
  }

  private List<Decoded> receive(long frame) {
    SoftFrame soft =
        setup.channel().allocation().includes(frame) ? demodulator.demodulate(frame) : null;
    return decoder.decode(frame, soft).stream()
        .map(read -> setup.label(read, read.frame()))
        .toList();
  }
}
