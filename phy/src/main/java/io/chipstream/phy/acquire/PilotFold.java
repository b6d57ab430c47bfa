package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.receiver.PilotCorrelator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds where a channel's midambles may lie, with no sync to go by. It correlates a window with
 * them at every half chip and frequency, and adds up the periods for every drift of the clock.
 */
final class PilotFold {
  private static final int BINS = PilotCorrelator.BINS;
  private static final int BLOCK = PilotCorrelator.DELAYS;

  /**
   * Other users' midambles are shifts of the same sequence, so the true peak may be one of many.
   */
  private static final int MOST_PEAKS = 16;

  private static final double LEAST_SHARE = 0.1;
  private static final int PEAK_HALVES = 6;

  private final Pilots pilots;
  private final FrameStructure structure;
  private final ChipMath math;
  private final int periods;

  /** By sequence, half of a chip and frequency: a score for each chip of the window. */
  private final float[][][][] scores;

  /** The scores begin so many chips before the window, which leaves room for drift. */
  private static final int MARGIN = BLOCK;

  private final long start;

  PilotFold(
      Pilots pilots,
      FrameStructure structure,
      CarrierSamples samples,
      long start,
      int chips,
      ChipMath math) {
    this.pilots = pilots;
    this.structure = structure;
    this.math = math;
    this.start = start;
    periods = Math.max(1, chips / pilots.periodChips());

    int blocks = ((periods + 1) * pilots.periodChips() + 2 * MARGIN) / BLOCK + 1;
    scores = new float[pilots.sequences().size()][2][BINS][blocks * BLOCK];
    PilotCorrelator correlator = new PilotCorrelator(structure, math);
    float[] block = new float[BINS * BLOCK];
    for (int half = 0; half < 2; half++) {
      ComplexBuffer window =
          new ChipClock(start - MARGIN + half / 2.0, 1, 0)
              .read(samples, 0, (blocks + 1) * BLOCK, math);
      Pilots.weigh(window, math);
      for (int sequence = 0; sequence < scores.length; sequence++) {
        ComplexBuffer pilot = pilots.sequences().get(sequence);
        ComplexBuffer piece = new ComplexBuffer(BLOCK + pilot.length());
        for (int at = 0; at < blocks * BLOCK; at += BLOCK) {
          window.copyTo(at, piece, 0, piece.length());
          Arrays.fill(block, 0);
          correlator.addScores(piece, pilot, block);
          for (int bin = 0; bin < BINS; bin++) {
            System.arraycopy(block, bin * BLOCK, scores[sequence][half][bin], at, BLOCK);
          }
        }
      }
    }
  }

  /** The likeliest first. Each one's chip 0 starts a period. */
  List<ChipClock> peaks() {
    int period = pilots.periodChips();
    int first = pilots.sent().stream().mapToInt(Pilots.Sent::start).min().orElseThrow();
    double middle = periods * period / 2.0;
    // Each step moves the window's ends by half a chip.
    int steps = (int) Math.ceil(ReceiverFaults.MAX_CLOCK_PPM * 1e-6 * 2 * middle);
    float[] best = new float[2 * period];
    int[] bestTrial = new int[best.length];
    float[] sum = new float[period];
    for (int trial = 0; trial < (2 * steps + 1) * BINS; trial++) {
      double drift = (trial / BINS - steps) / (2 * middle);
      for (int half = 0; half < 2; half++) {
        Arrays.fill(sum, 0);
        for (int number = 0; number < periods; number++) {
          for (Pilots.Sent sent : pilots.sent()) {
            int chip = number * period + sent.start() - first;
            int halves = (int) Math.round(2 * (MARGIN + chip + (chip - middle) * drift)) + half;
            math.chipKernel.addScaled(
                scores[sent.sequence()][halves & 1][trial % BINS], halves >> 1, 1, sum, 0, period);
          }
        }
        for (int n = 0; n < period; n++) {
          if (sum[n] > best[2 * n + half]) {
            best[2 * n + half] = sum[n];
            bestTrial[2 * n + half] = trial;
          }
        }
      }
    }
    return strongest(best).stream()
        .map(
            at ->
                new ChipClock(
                        start + at / 2.0 - first,
                        1,
                        PilotCorrelator.omega(bestTrial[at] % BINS, structure))
                    .faster((bestTrial[at] / BINS - steps) / (2 * middle), middle + first))
        .toList();
  }

  private List<Integer> strongest(float[] sums) {
    int count = periods * pilots.sent().size();
    List<Integer> peaks = new ArrayList<>();
    for (int at :
        IntStream.range(0, sums.length)
            .filter(n -> sums[n] > Pilots.threshold(count))
            .boxed()
            .sorted(Comparator.comparingDouble(n -> -sums[n]))
            .toList()) {
      boolean strong =
          peaks.isEmpty() || sums[at] - count > LEAST_SHARE * (sums[peaks.get(0)] - count);
      if (strong
          && peaks.size() < MOST_PEAKS
          && peaks.stream().allMatch(other -> Math.abs(other - at) > PEAK_HALVES)) {
        peaks.add(at);
      }
    }
    return peaks;
  }
}
