package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.input.Spelling;
import io.chipstream.scenario.Event;
import io.chipstream.studies.page.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The events that a run applied, and those that it refused: how many, and the first of each. */
final class EventList {
  private static final int MOST_APPLIED = 200;
  private static final int MOST_REFUSED = 20;
  private static final int MOST_CHARS = 400;

  private EventList() {}

  static ObjectNode of(RecordedRun run) throws IOException {
    ObjectNode node = Figures.object().put("count", run.events().size());
    ArrayNode applied = node.putArray("first");
    try (Stream<Event> events = run.events().events().get()) {
      events
          .limit(MOST_APPLIED)
          .forEach(
              event ->
                  applied
                      .addObject()
                      .put("frame", event.frame())
                      .put("event", Spelling.start(event.json(), MOST_CHARS)));
    }
    Path answers = run.folder().resolve(RunFolder.EVENT_RESULTS);
    long[] counts = new long[2];
    ArrayNode refused = node.putArray("first_refused");
    if (Files.exists(answers)) {
      JsonLines.forEach(
          answers,
          answer -> {
            if (answer.hasNonNull("frame")) {
              counts[0]++;
            } else if (counts[1]++ < MOST_REFUSED) {
              refused
                  .addObject()
                  .put("event", Spelling.start(answer.path("event").asText(), MOST_CHARS))
                  .put("reason", Spelling.start(answer.path("reason").asText(), MOST_CHARS));
            }
          });
    }
    return node.put("live", counts[0]).put("refused", counts[1]);
  }
}
