package io.chipstream.phy.receiver;

/** Sees the reference receiver's equalised symbols, as a constellation shows them. */
public interface SymbolWatcher {
  /**
   * Takes one burst.
   *
   * @param frame in the transmitter's time
   * @param levels two for each symbol, one for each bit: 1 for a perfect 0 and -1 for a perfect 1
   */
  void burst(DecodeSetup setup, long frame, float[] levels);
}
