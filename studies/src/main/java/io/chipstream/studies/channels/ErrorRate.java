package io.chipstream.studies.channels;

import io.chipstream.engine.shard.ErrorBatches;
import io.chipstream.engine.shard.Score;
import java.util.List;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A block error rate, and its 95% interval. Errors come in bursts, so the interval is Clopper and
 * Pearson's for the number of independent blocks that would scatter as much (Korn and Graubard,
 * 1998).
 *
 * @param independent that number
 */
public record ErrorRate(long blocks, long errors, double independent) {
  private static final double TAIL = 0.025;
  private static final double NORMAL_QUANTILE = 1.959964;

  /** Fewer parts say too little of their own scatter. */
  private static final int FEWEST_PARTS = 4;

  /**
   * That of one channel in one run.
   *
   * @param fades how many independent levels its link took; infinite if it does not fade
   */
  public static ErrorRate of(Score score, double fades) {
    List<ErrorBatches.Batch> batches = score.measures().errors().batches();
    double ttis =
        batches.isEmpty()
            ? score.blocksSent()
            : batches.stream().mapToLong(ErrorBatches.Batch::ttis).sum();
    long sent = score.blocksSent();
    // With one outcome throughout, the stretches show nothing, and the link has to say.
    boolean uniform = score.blockErrors() == 0 || score.blockErrors() == sent;
    double independent =
        uniform || batches.size() < FEWEST_PARTS
            ? Math.min(ttis, fades)
            : Math.min(
                (double) sent,
                byScatter(
                    batches.stream()
                        .map(batch -> new ErrorRate(batch.blocks(), batch.errors(), 0))
                        .toList()));
    return new ErrorRate(sent, score.blockErrors(), independent);
  }

  /** That of several seeds or users together. */
  public static ErrorRate pooled(List<ErrorRate> parts) {
    double independent = parts.stream().mapToDouble(ErrorRate::independent).sum();
    return new ErrorRate(
        parts.stream().mapToLong(ErrorRate::blocks).sum(),
        parts.stream().mapToLong(ErrorRate::errors).sum(),
        parts.size() < FEWEST_PARTS ? independent : Math.min(independent, byScatter(parts)));
  }

  private static double byScatter(List<ErrorRate> parts) {
    double blocks = parts.stream().mapToLong(ErrorRate::blocks).sum();
    double rate = parts.stream().mapToLong(ErrorRate::errors).sum() / blocks;
    double squares =
        parts.stream()
            .mapToDouble(part -> part.errors - rate * part.blocks)
            .map(away -> away * away)
            .sum();
    double variance = squares * parts.size() / (parts.size() - 1) / (blocks * blocks);
    // The scatter is itself uncertain, as Student's quantile allows for.
    double surety =
        NORMAL_QUANTILE
            / new TDistribution(null, parts.size() - 1).inverseCumulativeProbability(1 - TAIL);
    return variance > 0
        ? Math.max(1, rate * (1 - rate) / variance * surety * surety)
        : Double.POSITIVE_INFINITY;
  }

  /** Not a number without blocks; nor are the interval's ends. */
  public double rate() {
    return (double) errors / blocks;
  }

  public double low() {
    return errors == 0
        ? rate()
        : quantile(rate() * independent, (1 - rate()) * independent + 1, TAIL);
  }

  public double high() {
    return errors == blocks
        ? rate()
        : quantile(rate() * independent + 1, (1 - rate()) * independent, 1 - TAIL);
  }

  private static double quantile(double alpha, double beta, double share) {
    return new BetaDistribution(null, alpha, beta, 1e-12).inverseCumulativeProbability(share);
  }
}
