package io.chipstream.engine.shard;

import io.chipstream.phy.Decibels;

/**
 * Sums over the detector's symbols and those that were sent.
 *
 * @param match of their products
 * @param detected of the squares of the detector's
 * @param sent of the squares of those sent
 */
public record SymbolFit(double match, double detected, double sent) {
  static final SymbolFit NONE = new SymbolFit(0, 0, 0);

  /** Floats leave about this much error without any noise. */
  private static final double LEAST_ERROR = 1e-10;

  SymbolFit plus(SymbolFit more) {
    return new SymbolFit(match + more.match, detected + more.detected, sent + more.sent);
  }

  /** What one gain explains of the detector's symbols, over the rest; not a number without any. */
  public double sinrDb() {
    double explained = match * match / (detected * sent);
    return Decibels.fromPower(explained / Math.max(LEAST_ERROR, 1 - explained));
  }
}
