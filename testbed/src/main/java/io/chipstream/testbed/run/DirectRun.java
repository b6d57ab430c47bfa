package io.chipstream.testbed.run;

import io.chipstream.engine.Emulator;
import io.chipstream.engine.Frame;
import io.chipstream.engine.clock.FrameClock;
import io.chipstream.engine.clock.InputOrder;
import io.chipstream.engine.clock.InputRecord;
import io.chipstream.engine.clock.SourceSettings;
import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.shard.PendingSearch;
import io.chipstream.engine.shard.ReceiverOutput;
import io.chipstream.engine.shard.Totals;
import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.blocks.BlockLine;
import io.chipstream.formats.folder.AsRun;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.Progress;
import io.chipstream.formats.folder.RunFiles;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.folder.Summary;
import io.chipstream.formats.report.Report;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.records.BlockInputs;
import io.chipstream.records.ChipRecords;
import io.chipstream.records.ResultRecords;
import io.chipstream.records.RunRecords;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.Console;
import io.chipstream.testbed.Interruption;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.avro.specific.SpecificRecord;

/** Takes a run from start to end on an {@link Emulator}, with neither Kafka nor Flink. */
public final class DirectRun {
  private static final long FRAME_MS = 1000 / FrameStructure.FRAMES_PER_SECOND;

  private final Run run;
  private final Scenario scenario;
  private final SearchResults searchResults;
  private final String runId;
  private final long startTimeMs = System.currentTimeMillis();
  private final Map<String, ChipRecords> chips = new HashMap<>();
  private final Deque<PendingSearch> searches = new ArrayDeque<>();
  private final Iterator<BlockLine> lines;
  private Optional<RunFiles> files = Optional.empty();
  private Totals clipping = Totals.NONE;
  private long linesRead;

  /** Gives {@code searchResults} each cell-search result as it is made. */
  public DirectRun(Run run, SearchResults searchResults) {
    this.run = run;
    this.scenario = run.scenario();
    this.searchResults = searchResults;
    this.runId = run.job().runIdOrNew();
    this.lines = run.blocks().map(BlockFile::iterator).orElse(Collections.emptyIterator());
  }

  /** Ctrl-C ends it after the frame in hand, with files that are whole. */
  @SuppressWarnings("try") // The files and the talking are only held.
  public LocalRun.Finished execute() throws IOException {
    long[] end = {run.blocks().map(BlockFile::size).orElse(0L)};
    SourceSettings input =
        new SourceSettings(runId, run.job().frames(), InputOrder.SORTED, new long[1], end);
    Long length = input.knownFrames().isPresent() ? input.knownFrames().getAsLong() : null;
    RunPlan plan = run.job().plan(Runtime.getRuntime().availableProcessors());
    Optional<AsRun> asRun = run.openAsRun(false);
    run.console().meanwhile("Preparing the links");
    try (Console.Talking talking = run.console().keepTalking();
        AsRun open = asRun.orElse(null);
        Interruption interruption = Interruption.watch();
        Emulator emulator =
            Emulator.reading(
                plan,
                input,
                this::feed,
                (frame, blocks) -> asRun.ifPresent(out -> out.add(frame, blocks, List.of())))) {
      if (run.folder().isPresent()) {
        RunFolder.clear(run.folder().get());
        RunFolder.clearLog(run.folder().get());
      }
      if (run.recordingFolder().isPresent()) {
        RunEvent start = RunRecords.started(runId, scenario.text(), startTimeMs, length);
        files =
            Optional.of(
                new RunFiles(
                    run.recordingFolder().get(),
                    start,
                    /* controlled= */ false,
                    Progress.none(runId),
                    run.console()::warn));
      }
      run.console().note("Starting run " + runId + ", without Kafka and Flink.");
      long frames = 0;
      while (emulator.hasNextFrame() && !interruption.await(untilDue(frames))) {
        write(emulator.nextFrame());
        frames++;
        run.console().progress("Frame " + frames + (length == null ? "" : " of " + length));
      }
      run.console().meanwhile("Finishing the run");
      interruption.answerWithLastFiles(run.console());
      LocalRun.Finished finished = finish(emulator, frames);
      run.finish(asRun, frames, OptionalLong.of(emulator.inputCounts().accepted()));
      return finished;
    }
  }

  private Duration untilDue(long frame) {
    long dueMs = startTimeMs + frame * FRAME_MS;
    return Duration.ofMillis(scenario.wallClock() ? dueMs - System.currentTimeMillis() : 0);
  }

  private void feed(FrameClock clock) {
    BlockLine line = lines.next();
    clock
        .accept(
            new InputRecord(0, linesRead++, line.line(), line.value()),
            BlockInputs.read(line.value()))
        .ifPresent(rejection -> add(ResultRecords.rejected(runId, rejection)));
  }

  private void write(Frame frame) throws IOException {
    for (ReceiverOutput output : frame.outputs()) {
      Receiver receiver = output.frame().receiver();
      for (Element element : receiver.recorded()) {
        long clipped = chipsOf(element).split(output.frame(), element, this::add);
        clipping = clipped == 0 ? clipping : clipping.plus(Totals.clipped(receiver.id(), clipped));
      }
      output.search().ifPresent(searches::add);
      output.decoded().blocks().forEach(b -> add(ResultRecords.decoded(runId, receiver.id(), b)));
    }
    while (!searches.isEmpty() && searches.element().isDone()) {
      add(searches.remove());
    }
    if (files.isPresent()) {
      files.get().flush();
    }
  }

  /** Each stream has a buffer of its own, a frame long, since the files write them together. */
  private ChipRecords chipsOf(Element element) {
    Receiver receiver = element.receiver();
    int samples = receiver.radio().frameSamples(scenario.air().frame());
    return chips.computeIfAbsent(
        element.stream(), id -> new ChipRecords(samples * receiver.format().sampleBytes()));
  }

  private void add(PendingSearch search) {
    CellSearchResult result = ResultRecords.search(runId, search.receiver(), search.await());
    searchResults.add(JsonLines.object(result));
    add(result);
  }

  private void add(SpecificRecord record) {
    files.ifPresent(open -> open.add(record));
  }

  private LocalRun.Finished finish(Emulator emulator, long frames) throws IOException {
    searches.forEach(this::add);
    boolean cutShort = emulator.hasNextFrame();
    Totals totals = emulator.totals().plus(clipping);
    RunEvent end =
        RunRecords.finished(
            runId, scenario.text(), startTimeMs, frames, emulator.inputCounts(), totals);
    Summary summary = Summary.of(scenario, end, System.currentTimeMillis());
    if (files.isPresent()) {
      files.get().flush();
      files.get().finish(false);
      Report.write(run.recordingFolder().orElseThrow(), end);
    }
    if (run.folder().isPresent()) {
      summary.write(run.folder().get());
    }
    return new LocalRun.Finished(summary, cutShort, 0);
  }
}
