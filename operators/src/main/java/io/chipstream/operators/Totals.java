package io.chipstream.operators;

import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.schemas.avro.RunTotals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds up what the receiver groups count. */
public final class Totals {
  private static final Comparator<ChannelScore> BY_CHANNEL =
      Comparator.comparing(ChannelScore::getReceiver)
          .thenComparing(ChannelScore::getTransmitter)
          .thenComparing(ChannelScore::getChannel);

  private Totals() {}

  /** Totals in which nothing is counted. */
  public static RunTotals none() {
    return new RunTotals(0L, Map.of(), 0L, 0L, Map.of(), List.of(), "", 0L);
  }

  /** Takes the source's counts, which are running totals, in place of those in {@code sum}. */
  static void setSourceCounts(RunTotals sum, RunTotals source) {
    sum.setBlocksAccepted(source.getBlocksAccepted());
    sum.setBlocksRejected(new TreeMap<>(source.getBlocksRejected()));
    sum.setBlocksRepeated(source.getBlocksRepeated());
    sum.setBlocksAfterEnd(source.getBlocksAfterEnd());
  }

  /** Adds a group's report, which holds only what is new, to {@code sum}. */
  static void add(RunTotals sum, RunTotals report) {
    if (!report.getKernels().isEmpty() && !sum.getKernels().equals("scalar")) {
      sum.setKernels(report.getKernels());
    }
    if (sum.getFirstFrameTimeMs() == 0) {
      sum.setFirstFrameTimeMs(report.getFirstFrameTimeMs());
    }
    if (!report.getClippedSamples().isEmpty()) {
      Map<String, Long> clipped = new TreeMap<>(sum.getClippedSamples());
      report.getClippedSamples().forEach((id, count) -> clipped.merge(id, count, Long::sum));
      sum.setClippedSamples(clipped);
    }
    if (!report.getScores().isEmpty()) {
      List<ChannelScore> scores = new ArrayList<>(sum.getScores());
      report.getScores().forEach(score -> add(scores, score));
      sum.setScores(scores);
    }
  }

  private static void add(List<ChannelScore> sorted, ChannelScore more) {
    int place = Collections.binarySearch(sorted, more, BY_CHANNEL);
    if (place < 0) {
      sorted.add(-place - 1, more);
      return;
    }
    ChannelScore sum = sorted.get(place);
    sum.setBlocksSent(sum.getBlocksSent() + more.getBlocksSent());
    sum.setBlockErrors(sum.getBlockErrors() + more.getBlockErrors());
    sum.setBlocksMissed(sum.getBlocksMissed() + more.getBlocksMissed());
    sum.setBlocksInvented(sum.getBlocksInvented() + more.getBlocksInvented());
    sum.setBitsCompared(sum.getBitsCompared() + more.getBitsCompared());
    sum.setBitErrors(sum.getBitErrors() + more.getBitErrors());
  }
}
