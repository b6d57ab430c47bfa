package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;

/**
 * Takes out the constant that a receiver's hardware adds. Quiet stretches count the most, because a
 * burst has a mean of its own: that of many terminals' midambles adds up to a clear one.
 */
public final class DcOffset {
  private static final int BLOCK_CHIPS = 16;

  /** A mean with this many times the power of its own error is the hardware's. */
  private static final double CLEAR = 16;

  /** No block is taken to vary by less than this share of the mean power. */
  private static final double QUIETEST = 1e-7;

  private DcOffset() {}

  /** Measures it over a span, and removes it from all the chips. */
  public static void remove(ComplexBuffer chips, Span span) {
    double[] energy = ChipMath.runningEnergy(chips);
    double floor = QUIETEST * energy[chips.length()] / chips.length();
    double re = 0;
    double im = 0;
    double weights = 0;
    for (int at = span.start(); floor > 0 && at + BLOCK_CHIPS <= span.end(); at += BLOCK_CHIPS) {
      double blockRe = 0;
      double blockIm = 0;
      for (int n = at; n < at + BLOCK_CHIPS; n++) {
        blockRe += chips.re()[n] / BLOCK_CHIPS;
        blockIm += chips.im()[n] / BLOCK_CHIPS;
      }
      double power = (energy[at + BLOCK_CHIPS] - energy[at]) / BLOCK_CHIPS;
      double weight = 1 / Math.max(floor, power - blockRe * blockRe - blockIm * blockIm);
      re += weight * blockRe;
      im += weight * blockIm;
      weights += weight;
    }
    if ((BLOCK_CHIPS - 2) * (re * re + im * im) > CLEAR * weights) {
      for (int n = 0; n < chips.length(); n++) {
        chips.re()[n] -= (float) (re / weights);
        chips.im()[n] -= (float) (im / weights);
      }
    }
  }
}
