package io.chipstream.phy.search;

import io.chipstream.kernels.ScanKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** For a run of lags at every half chip, the best score that any hypothesis has reached. */
final class ScoreRow {
  /** A local maximum, {@code lag} chips into the run. */
  record Peak(double lag, int hypothesis, double score) {}

  private final ScanKernel kernel = ScanKernel.create();
  private final int lags;
  private final float lowest;
  private final float[] best;
  private final int[] hypotheses;
  private float threshold;
  private boolean empty = true;

  /** Scores that do not exceed {@code threshold} are passed over. */
  ScoreRow(int lags, double threshold) {
    this.lags = lags;
    this.lowest = (float) threshold;
    this.threshold = lowest;
    this.best = new float[2 * lags + 2];
    this.hypotheses = new int[best.length];
  }

  /** Passes over scores up to this one too, from the next row on. */
  void setFloor(double score) {
    threshold = Math.max(lowest, (float) score);
  }

  /** Takes the scores of one hypothesis: those of the whole chips, then those of the halves. */
  void offer(int hypothesis, float[] scores, int at) {
    int end = at + 2 * lags;
    for (int i = next(scores, at, end); i < end; i = next(scores, i + 1, end)) {
      int place = i - at < lags ? 1 + 2 * (i - at) : 2 + 2 * (i - at - lags);
      if (scores[i] > best[place]) {
        best[place] = scores[i];
        hypotheses[place] = hypothesis;
        empty = false;
      }
    }
  }

  /** Returns the peaks, and clears the row. */
  List<Peak> takePeaks() {
    if (empty) {
      return List.of();
    }
    List<Peak> peaks = new ArrayList<>();
    int end = 2 * lags + 1;
    for (int place = next(best, 1, end); place < end; place = next(best, place + 1, end)) {
      if (best[place] > best[place - 1] && best[place] >= best[place + 1]) {
        peaks.add(new Peak((place - 1) / 2.0, hypotheses[place], best[place]));
      }
    }
    Arrays.fill(best, 0);
    empty = true;
    return peaks;
  }

  private int next(float[] scores, int from, int end) {
    return kernel.firstAbove(scores, from, end, threshold);
  }
}
