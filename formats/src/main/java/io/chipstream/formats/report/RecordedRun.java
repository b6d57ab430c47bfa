package io.chipstream.formats.report;

import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.LiveEvents;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.Schedule;
import io.chipstream.scenario.Timeline;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.Optional;

/**
 * A run, and the folder that it was recorded in.
 *
 * @param scenario as its events make it, which is right from {@code firstKnown} to {@code
 *     lastKnown}
 * @param totals empty if the recording was cut short
 * @param frames the run's length, or as much of it as the files reach
 * @param events its own, and those that came during the run
 */
record RecordedRun(
    Path folder,
    String id,
    Scenario scenario,
    Optional<RunTotals> totals,
    long frames,
    Schedule events,
    long firstKnown,
    long lastKnown,
    Scenario atStart,
    Scenario atEnd) {
  /** With too many events to hold, the page shows so many frames either side of the middle. */
  private static final int AROUND_FRAMES = 64;

  static RecordedRun open(Path folder, Scenario own, RunEvent end) throws IOException {
    Schedule live = LiveEvents.in(folder, own);
    Schedule events = own.schedule().and(live);
    Optional<RunTotals> totals = Optional.ofNullable(end.getTotals());
    long frames =
        totals.isPresent()
            ? end.getFrames()
            : new RecordedRun(folder, end.getRunId(), own, totals, 0, events, 0, 0, own, own)
                .reach();
    try (Timeline whole = new Timeline(own, live);
        Timeline start = new Timeline(own, live);
        Timeline finish = new Timeline(own, live)) {
      long first = whole.isLong() ? Math.max(0, frames / 2 - AROUND_FRAMES) : 0;
      long last = whole.isLong() ? Math.min(frames, frames / 2 + AROUND_FRAMES) : frames;
      Scenario steered = whole.covering(first, last);
      return new RecordedRun(
          folder,
          end.getRunId(),
          steered,
          totals,
          frames,
          events,
          first,
          last,
          first == 0 ? steered : start.covering(0, 0),
          last == frames ? steered : finish.covering(frames, frames));
    }
  }

  private long reach() throws IOException {
    LongSummaryStatistics ends = new LongSummaryStatistics();
    ends.accept(0L);
    JsonLines.forEach(
        folder.resolve(RunFolder.CELL_SEARCH),
        line -> ends.accept(line.path("first_frame").asLong() + line.path("frames").asLong()));
    JsonLines.forEach(
        folder.resolve(RunFolder.DECODED), line -> ends.accept(line.path("frame").asLong() + 1));
    for (Receiver receiver : scenario.receivers()) {
      Stretch.of(this, receiver).forEach(recording -> ends.accept(recording.endFrame()));
    }
    return ends.getMax();
  }

  /** The same, for what the page says of frame 0. */
  RecordedRun start() {
    return new RecordedRun(folder, id, atStart, totals, frames, events, 0, 0, atStart, atEnd);
  }

  /** The nearest frame in which {@link #scenario} is right. */
  long known(long frame) {
    return Math.max(firstKnown, Math.min(lastKnown, frame));
  }

  FrameStructure structure() {
    return scenario.air().frame();
  }

  Detail detail() {
    return Detail.forReceivers(scenario.receivers().size());
  }
}
