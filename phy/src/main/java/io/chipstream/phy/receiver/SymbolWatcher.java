package io.chipstream.phy.receiver;

import io.chipstream.phy.air.Burst;

/** Sees the reference receiver's equalised symbols, as a constellation shows them. */
public interface SymbolWatcher {
  /**
   * One of a channel's bursts, whether or not it was sent.
   *
   * @param frame in the transmitter's time
   * @param place among the channel's bursts
   * @param levels two for each symbol, along the axes on which QPSK's bits lie: 1 for a perfect 0
   *     and -1 for a perfect 1. They are zeros if nothing was heard
   * @param judgedSent whether it more likely was than not
   */
  record Seen(
      DecodeSetup setup, long frame, int place, Burst burst, float[] levels, boolean judgedSent) {}

  void see(Seen seen);
}
