package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.formats.folder.ChannelsFile;
import io.chipstream.formats.folder.OutputFiles;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.page.Figures;
import io.chipstream.studies.page.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * {@code report.html}: a recorded run in pictures. This package measures, and the page's scripts
 * only draw. Nothing depends on the wall clock, so the same files give the same page.
 */
public final class Report {
  private static final List<String> SCRIPTS =
      List.of(
          "own.js",
          "beams.js",
          "map.js",
          "signal.js",
          "search.js",
          "channels.js",
          "errors.js",
          "users.js",
          "events.js",
          "page.js");

  private Report() {}

  /**
   * Writes the page beside the files that it shows, and {@code channels.csv} if the run has ended.
   *
   * @param end the run's last event; its first if the recording was cut short
   */
  public static void write(Path folder, RunEvent end) throws IOException {
    Scenario scenario = ScenarioReader.ofRun(end.getScenario());
    RecordedRun run = RecordedRun.open(folder, scenario, end);
    List<ChannelRow> rows = ChannelsFile.rows(folder, scenario, end, run.frames());
    if (run.totals().isPresent()) {
      ChannelsFile.write(folder, rows);
    }
    ObjectNode data = Headline.of(run);
    data.set("transmitters", Places.transmitters(run.start()));
    data.set("beams", BeamPatterns.of(run.atStart()));
    data.set("slots", FramePower.slots(run.structure()));
    data.set("rejected", Rejections.of(run));
    data.set("events", EventList.of(run));
    Map<String, SearchHistory> searches = SearchHistory.read(run);
    DecodedChannels decoded = DecodedChannels.read(run, rows);
    data.set("blocked", Places.blocked(run.scenario()));
    ArrayNode receivers = data.putArray("receivers");
    int measured = 0;
    for (Receiver receiver : run.scenario().receivers()) {
      ObjectNode node =
          receivers
              .addObject()
              .setAll(Headline.of(run.start(), run.atStart().receiver(receiver.id())));
      node.set("delay_profiles", OwnSignals.delayProfiles(run, receiver));
      SearchHistory search = searches.get(receiver.id());
      if (search != null) {
        node.set("search", search.toJson());
      }
      List<Stretch> recording = List.of();
      if (receiver.samples() && measured++ < Detail.MOST_RECORDINGS) {
        recording = Stretch.of(run, receiver);
      }
      if (!recording.isEmpty()) {
        node.set("signal", signal(run, recording.get(0), decoded.busyFrame(receiver)));
      }
      node.set("channels", decoded.toJson(receiver, recording));
    }
    OutputFiles.replace(
        folder.resolve(RunFolder.REPORT),
        false,
        out -> Page.write("run " + run.id(), data, Report.class, SCRIPTS, out));
  }

  private static ObjectNode signal(RecordedRun run, Stretch recording, long wantedFrame)
      throws IOException {
    long frame = recording.nearestInnerFrame(wantedFrame);
    FrameChips chips = FrameChips.read(run.scenario(), recording, frame);
    ObjectNode signal = Figures.object().put("frame", frame);
    signal.set("spectrum", Spectrum.of(recording, frame, run.detail()));
    signal.set("power", FramePower.of(run, chips));
    chips.timedBy().ifPresent(from -> signal.set("codes", CodeDomain.of(chips, from)));
    return signal;
  }
}
