package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.BINS;
import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.Arrays;
import java.util.List;

/** A sum of {@link PilotCorrelator} scores: where a transmitter's pilots show, and how clearly. */
final class Survey {
  private final float[] scores = new float[BINS * DELAYS];
  private int pilots;

  static Survey sum(List<Survey> surveys, ChipMath math) {
    Survey sum = new Survey();
    for (Survey survey : surveys) {
      math.chipKernel.addScaled(survey.scores, 0, 1, sum.scores, 0, sum.scores.length);
      sum.pilots += survey.pilots;
    }
    return sum;
  }

  void add(ComplexBuffer received, ComplexBuffer pilot, PilotCorrelator correlator) {
    correlator.addScores(received, pilot, scores);
    pilots++;
  }

  /** How far a score lies above the mean of noise. */
  double excess(int bin, int delay) {
    return scores[bin * DELAYS + delay] - pilots;
  }

  /** An excess that noise reaches about once in 10^5 cells. */
  double clearExcess() {
    return 4 * Math.sqrt(pilots) + 7;
  }

  /** Whether some path stands far out of the noise. */
  boolean isClear() {
    return Arrays.stream(peaks()).max().orElseThrow() > 4 * clearExcess();
  }

  /** For each delay, the greatest excess at any frequency. */
  double[] peaks() {
    double[] peaks = new double[DELAYS];
    float[] most = new float[DELAYS];
    Arrays.fill(most, pilots);
    for (int bin = 0; bin < BINS; bin++) {
      int row = bin * DELAYS;
      for (int delay = 0; delay < DELAYS; delay++) {
        most[delay] = Math.max(most[delay], scores[row + delay]);
      }
    }
    for (int delay = 0; delay < DELAYS; delay++) {
      peaks[delay] = most[delay] - pilots;
    }
    return peaks;
  }

  int bestBin(int delay) {
    int best = BINS / 2;
    for (int bin = 0; bin < BINS; bin++) {
      best = excess(bin, delay) > excess(best, delay) ? bin : best;
    }
    return best;
  }
}
