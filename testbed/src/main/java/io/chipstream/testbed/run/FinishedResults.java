package io.chipstream.testbed.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.json.JsonMapper;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.LiveEvents;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.scenario.Schedule;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.testbed.record.RunReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.StreamSupport;

/**
 * Hands on the cell-search results of a run that has finished: from its files, or else from Kafka.
 */
final class FinishedResults {
  private static final JsonMapper JSON = new JsonMapper();

  private FinishedResults() {}

  static void read(Run run, RunLog log, SearchResults results) throws IOException {
    if (run.scenario().receivers().stream().allMatch(r -> r.search().isEmpty())) {
      return;
    }
    Optional<Path> folder = run.recordingFolder();
    if (folder.isPresent()) {
      results.steeredBy(LiveEvents.in(folder.get(), run.scenario()));
      JsonLines.forEach(folder.get().resolve(RunFolder.CELL_SEARCH), results::add);
      return;
    }
    try (ExternalSort events = new ExternalSort();
        ExternalSort windows = new ExternalSort()) {
      try (RunReader reader =
          RunReader.of(log, List.of(Topic.CELL_SEARCH, Topic.EVENTS), run.console())) {
        while (!reader.ended()) {
          reader.poll(
              record -> {
                if (record instanceof CellSearchResult window) {
                  windows.add(window.getFirstFrame(), 0, JsonLines.line(window).getBytes(UTF_8));
                } else if (record instanceof EventResult answer && answer.getFrame() != null) {
                  events.add(
                      answer.getFrame(), answer.getOffset(), answer.getEvent().getBytes(UTF_8));
                }
              });
        }
      }
      results.steeredBy(
          new Schedule(
              events.size(),
              () ->
                  StreamSupport.stream(events.spliterator(), false)
                      .map(
                          event ->
                              run.scenario()
                                  .event(new String(event.value(), UTF_8), event.major()))));
      for (ExternalSort.Entry window : windows) {
        results.add(JSON.readTree(window.value()));
      }
    }
  }
}
