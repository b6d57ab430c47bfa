package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * A received burst times the conjugate of the chips expected there: a constant, plus noise.
 *
 * @param start the chip of the window at which it starts
 * @param sum the sum of its chips
 * @param noise their variance; never zero
 */
record Despread(int period, double start, ComplexBuffer chips, Complex sum, double noise) {
  private static final int SYMBOL_CHIPS = 16;

  static Despread of(int period, double start, ComplexBuffer chips, ChipMath math) {
    int length = chips.length();
    double[] moments = math.moments(chips, 0, length);
    Complex sum = new Complex(moments[0], moments[1]);
    double energy = moments[2];
    // A float's rounding limits how far below the energy the difference can be trusted.
    double spread = Math.max(energy - ChipMath.power(sum) / length, 1e-6 * energy);
    return new Despread(period, start, chips, sum, spread / (length - 1) + Residual.FLOOR);
  }

  /**
   * How many times more the bursts' sums vary than white noise would make them, or 1 if that could
   * be chance. The SCH repeats a pattern of 16 chips, which one code's data can resemble in every
   * symbol. Sums over a symbol show that, and single chips do not.
   */
  static double colour(List<Despread> bursts) {
    double spread = 0;
    int freedom = 0;
    for (Despread burst : bursts) {
      int symbols = burst.chips.length() / SYMBOL_CHIPS;
      double[] re = new double[symbols];
      double[] im = new double[symbols];
      burst.sumPieces(re, im);
      for (int i = 0; i < symbols; i++) {
        double x = re[i] - burst.sum.getReal() / symbols;
        double y = im[i] - burst.sum.getImaginary() / symbols;
        spread += (x * x + y * y) / (SYMBOL_CHIPS * burst.noise);
      }
      freedom += symbols - 1;
    }
    return spread > freedom + 3 * Math.sqrt(freedom) ? spread / freedom : 1;
  }

  /** That of a copy of some of the chips. */
  static Despread of(int period, double start, ComplexBuffer chips, Span span, ChipMath math) {
    ComplexBuffer part = new ComplexBuffer(span.chips());
    chips.copyTo(span.start(), part, 0, span.chips());
    return of(period, start + span.start(), part, math);
  }

  Despread part(Span span, ChipMath math) {
    return of(period, start, chips, span, math);
  }

  /** Cuts the chips into as many equal pieces as the arrays hold, and sums each. */
  void sumPieces(double[] re, double[] im) {
    int count = chips.length() / re.length;
    float[] chipsRe = chips.re();
    float[] chipsIm = chips.im();
    for (int piece = 0; piece < re.length; piece++) {
      float x = 0;
      float y = 0;
      for (int i = piece * count; i < (piece + 1) * count; i++) {
        x += chipsRe[i];
        y += chipsIm[i];
      }
      re[piece] = x;
      im[piece] = y;
    }
  }

  /** The scores of bursts, added up. */
  static double score(List<Despread> bursts) {
    double score = 0;
    for (Despread burst : bursts) {
      score += burst.score();
    }
    return score;
  }

  /** The constant's energy over the noise, which has a mean of 1 if there is only noise. */
  double score() {
    return ChipMath.power(sum) / (chips.length() * noise);
  }
}
