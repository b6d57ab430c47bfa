package io.chipstream.phy.transmit;

import io.chipstream.kernels.ChipKernel;

/** The stages after channel coding, in the order in which a frame must pass them. */
public enum TransmitStage {
  QPSK_MAPPING,
  SPREADING,
  SCRAMBLING,
  MIDAMBLE_INSERTION,
  SCH_OVERLAY;

  private static final ChipKernel KERNEL = ChipKernel.create();

  public void apply(TransmitterFrame frame) {
    switch (this) {
      case QPSK_MAPPING -> QpskMapper.map(frame, KERNEL);
      case SPREADING -> Spreader.spread(frame, KERNEL);
      case SCRAMBLING -> Scrambler.scramble(frame, KERNEL);
      case MIDAMBLE_INSERTION -> MidambleInserter.insert(frame);
      case SCH_OVERLAY -> SyncOverlay.overlay(frame, KERNEL);
    }
  }
}
