package io.chipstream.records;

import io.chipstream.engine.clock.InputCounts;
import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.Totals;
import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The two records that a run puts on the runs topic. */
public final class RunRecords {
  public static final String STARTED = "started";
  public static final String FINISHED = "finished";

  private RunRecords() {}

  /** The run's length is null if its end is not yet known. */
  public static RunEvent started(
      String runId, String scenarioText, long startTimeMs, @Nullable Long frames) {
    return new RunEvent(runId, STARTED, scenarioText, startTimeMs, frames, null);
  }

  public static RunEvent finished(
      String runId,
      String scenarioText,
      long startTimeMs,
      long frames,
      InputCounts input,
      Totals totals) {
    RunTotals all =
        new RunTotals(
            input.accepted(),
            input.rejected(),
            input.repeated(),
            input.afterEnd(),
            totals.clippedSamples(),
            totals.scores().stream().map(RunRecords::record).toList(),
            totals.kernels(),
            totals.firstFrameTimeMs());
    RunEvent end = new RunEvent(runId, FINISHED, scenarioText, startTimeMs, frames, all);
    return totals.scores().isEmpty() ? end : MeasuredEnd.of(end, totals);
  }

  /** Those of a record that has any. One of release 0.1.0 has no measures. */
  public static Totals totals(RunEvent event) {
    RunTotals all = event.getTotals();
    Totals counts =
        new Totals(
            new TreeMap<>(all.getClippedSamples()),
            all.getScores().stream().map(RunRecords::score).toList(),
            Map.of(),
            all.getKernels(),
            all.getFirstFrameTimeMs());
    return event instanceof MeasuredEnd measured ? measured.addedTo(counts) : counts;
  }

  private static Score score(ChannelScore score) {
    return new Score(
        score.getReceiver(),
        score.getTransmitter(),
        score.getChannel(),
        score.getBlocksSent(),
        score.getBlockErrors(),
        score.getBlocksMissed(),
        score.getBlocksInvented(),
        score.getBitsCompared(),
        score.getBitErrors(),
        Measures.NONE);
  }

  private static ChannelScore record(Score score) {
    return new ChannelScore(
        score.receiver(),
        score.transmitter(),
        score.channel(),
        score.blocksSent(),
        score.blockErrors(),
        score.blocksMissed(),
        score.blocksInvented(),
        score.bitsCompared(),
        score.bitErrors());
  }
}
