package io.chipstream.cli.run;

import io.chipstream.cli.Console;
import io.chipstream.cli.Main;
import io.chipstream.cli.TextTable;
import io.chipstream.cli.record.JsonLines;
import io.chipstream.cli.record.RunFolder;
import io.chipstream.cli.record.RunLog;
import io.chipstream.cli.record.RunReader;
import io.chipstream.jobs.KafkaEndpoint;
import io.chipstream.jobs.Topic;
import io.chipstream.operators.source.Reason;
import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a finished run prints, and its summary. */
final class Results {
  private static final int MOST_ROWS = 40;

  private final Run run;
  private final Console console;
  private final KafkaEndpoint endpoint;
  private final String runId;
  private @Nullable Long endTimeMs;
  private boolean cutShort;

  Results(Run run, KafkaEndpoint endpoint, String runId) {
    this.run = run;
    this.console = run.console();
    this.endpoint = endpoint;
    this.runId = runId;
  }

  /** Says when the job ended, if it did so in this call. */
  void jobEndedAt(long timeMs, boolean beforeItsLastFrame) {
    endTimeMs = timeMs;
    cutShort = beforeItsLastFrame;
  }

  /** Returns the exit status. */
  int publish() throws IOException {
    try (RunLog log = RunLog.open(endpoint, runId)) {
      RunEvent end = log.awaitEnd();
      Summary summary =
          Summary.of(run.scenario(), end, Objects.requireNonNullElseGet(endTimeMs, log::endTimeMs));
      if (run.folder().isPresent()) {
        summary.write(run.folder().get());
      }
      print(cells(log));
      print(scores(end.getTotals().getScores()));
      printClosingLines(summary);
      warn(summary);
      if (run.options().strict && summary.blocksRejected() > 0) {
        return Main.BAD_INPUT;
      }
      return cutShort && !run.endless() ? Main.FAILED : 0;
    }
  }

  private void print(String table) {
    if (!table.isEmpty()) {
      console.println(table + "\n");
    }
  }

  private String cells(RunLog log) throws IOException {
    CellTable table = new CellTable(run.scenario());
    if (run.scenario().receivers().stream().allMatch(r -> r.search().isEmpty())) {
      return "";
    }
    Optional<Path> folder = run.recordingFolder();
    if (folder.isPresent()) {
      JsonLines.forEach(folder.get().resolve(RunFolder.CELL_SEARCH), table::add);
    } else {
      try (RunReader reader = RunReader.of(log, Topic.CELL_SEARCH, console)) {
        while (!reader.ended(end -> true)) {
          reader.poll(record -> table.add(JsonLines.object(record)));
        }
      }
    }
    return table.toString();
  }

  private static String scores(List<ChannelScore> scores) {
    TextTable table =
        new TextTable("receiver", "channel", ">blocks", ">block errors", ">bits", ">bit errors");
    for (ChannelScore score : scores.subList(0, Math.min(MOST_ROWS, scores.size()))) {
      table.add(
          score.getReceiver(),
          score.getTransmitter() + "/" + score.getChannel(),
          score.getBlocksSent(),
          score.getBlockErrors(),
          score.getBitsCompared(),
          score.getBitErrors());
    }
    int more = scores.size() - table.size();
    return scores.isEmpty()
        ? ""
        : "Decoded channels\n" + table + (more == 0 ? "" : "\n... and " + more + " more");
  }

  private void printClosingLines(Summary summary) {
    RunTotals totals = summary.end().getTotals();
    console.println(
        "%d frames in %s s, %s times real time, on the %s kernels. Blocks: %d accepted, %d rejected."
            .formatted(
                summary.end().getFrames(),
                TextTable.fixed(summary.seconds(), 1),
                TextTable.fixed(summary.realTimeFactor(), 2),
                totals.getKernels(),
                totals.getBlocksAccepted(),
                summary.blocksRejected()));
    String pictures =
        run.recordingFolder().isPresent() ? "; report.html shows the run in pictures" : "";
    run.folder()
        .ifPresent(folder -> console.println("The files are in " + folder + pictures + "."));
  }

  private void warn(Summary summary) {
    RunTotals totals = summary.end().getTotals();
    if (summary.blocksRejected() > 0) {
      console.warn(
          "rejected blocks: %d (%s). Each is in %s"
              .formatted(
                  summary.blocksRejected(),
                  list(totals.getBlocksRejected()),
                  run.recordingFolder()
                      .map(folder -> folder.resolve(RunFolder.REJECTED).toString())
                      .orElse(endpoint.topic(Topic.REJECTED))));
    }
    if (totals.getBlocksAfterEnd() > 0) {
      console.warn("blocks for frames after the run's end, unused: " + totals.getBlocksAfterEnd());
    }
    if (totals.getBlocksRepeated() > 0) {
      console.note("Exact repeats of a block, used once: " + totals.getBlocksRepeated());
    }
    if (!totals.getClippedSamples().isEmpty()) {
      console.warn(
          "samples clipped (" + list(totals.getClippedSamples()) + "); raise full_scale_dbm");
    }
  }

  private static String list(Map<String, Long> counts) {
    return new TreeMap<>(counts)
            .entrySet().stream()
                .limit(Reason.values().length)
                .map(count -> count.getKey() + ": " + count.getValue())
                .collect(Collectors.joining(", "))
        + (counts.size() > Reason.values().length ? ", ..." : "");
  }
}
