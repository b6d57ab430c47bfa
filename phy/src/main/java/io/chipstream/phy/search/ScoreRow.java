package io.chipstream.phy.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** For a run of lags at every half chip, the best score that any hypothesis has reached. */
final class ScoreRow {
  /** A local maximum, {@code lag} chips into the run. */
  record Peak(double lag, int hypothesis, double score) {}

  private final int lags;
  private final float threshold;
  private final float[] best;
  private final int[] hypotheses;

  /** Scores that do not exceed {@code threshold} are passed over. */
  ScoreRow(int lags, double threshold) {
    this.lags = lags;
    this.threshold = (float) threshold;
    this.best = new float[2 * lags + 2];
    this.hypotheses = new int[best.length];
  }

  /** Takes the scores of one hypothesis: those of the whole chips, then those of the halves. */
  void offer(int hypothesis, float[] scores, int at) {
    for (int i = 0; i < 2 * lags; i++) {
      float score = scores[at + i];
      if (score > threshold) {
        int place = 1 + 2 * (i % lags) + i / lags;
        if (score > best[place]) {
          best[place] = score;
          hypotheses[place] = hypothesis;
        }
      }
    }
  }

  /** Returns the peaks, and clears the row. */
  List<Peak> takePeaks() {
    List<Peak> peaks = new ArrayList<>();
    for (int place = 1; place <= 2 * lags; place++) {
      if (best[place] > best[place - 1] && best[place] >= best[place + 1]) {
        peaks.add(new Peak((place - 1) / 2.0, hypotheses[place], best[place]));
      }
    }
    Arrays.fill(best, 0);
    return peaks;
  }
}
