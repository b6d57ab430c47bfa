package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;

/**
 * Chips that a source is taken to have sent, over a span of its slot.
 *
 * @param doubt the energy of the symbols that these chips leave undecided
 * @param turned the chips at the source's frequency offset
 * @param ramped those times each chip's distance from the middle of the midamble
 */
record Reference(
    ComplexBuffer chips,
    Span span,
    double doubt,
    ComplexBuffer turned,
    double energy,
    ComplexBuffer ramped,
    double rampedEnergy) {

  static Reference of(
      ComplexBuffer chips,
      Span span,
      double doubt,
      ComplexBuffer turned,
      float[] ramp,
      ChipAlgebra algebra) {
    ComplexBuffer ramped = turned.copy();
    ChipAlgebra.weigh(ramped, ramp);
    return new Reference(
        chips,
        span,
        doubt,
        turned,
        algebra.correlate(turned, 0, turned, span).getReal(),
        ramped,
        algebra.correlate(ramped, 0, ramped, span).getReal());
  }

  /** How much more energy was sent than these chips have. */
  double shortfall() {
    return 1 + doubt / energy;
  }
}
