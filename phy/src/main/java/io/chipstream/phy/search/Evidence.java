package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * How unlikely a train of bursts is to match its code so well by chance.
 *
 * <p>Other cells' codes repeat from burst to burst, so their cross-correlation does not average
 * away as noise does. The bursts are therefore added with the phases that they show, and the noise
 * is measured again in that sum. If it has grown n times more than noise would, the train counts as
 * n times fewer bursts.
 *
 * @param surprise see {@link Chance}
 * @param repetition 0 in white noise, and near 1 under interference that repeats exactly
 */
record Evidence(double surprise, double repetition) {
  static Evidence of(List<Despread> bursts, ChipMath math) {
    double score = Despread.score(bursts);
    if (score == 0) {
      return new Evidence(0, 0);
    }
    int length = bursts.get(0).chips().length();
    ComplexBuffer combined = new ComplexBuffer(length);
    for (Despread burst : bursts) {
      double weight = 1 / (burst.noise() * Math.sqrt(length * score));
      Complex sum = burst.sum();
      math.add(burst.chips(), sum.getReal() * weight, -sum.getImaginary() * weight, combined);
    }
    double growth = Math.min(bursts.size(), Math.max(1, Despread.of(0, 0, combined, math).noise()));
    return new Evidence(Chance.surprise(bursts.size() / growth, score / growth), 1 - 1 / growth);
  }

  /**
   * The surprise that a report may rest on. Two binary codes have a real cross-correlation, whose
   * square has half the surprise of a complex one's.
   */
  double cautious() {
    return surprise / (1 + repetition);
  }
}
