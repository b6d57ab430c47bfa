package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.engine.clock.Reason;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.input.Spelling;
import io.chipstream.studies.page.Figures;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The rejected blocks: how many for each reason, and the first few of each. */
final class Rejections {
  private static final int EXAMPLES = 3;
  private static final int MESSAGE_CHARS = 400;
  private static final int ORIGINAL_CHARS = 200;

  private Rejections() {}

  /** The reasons that occurred, in the order in which they are tested. */
  static ArrayNode of(RecordedRun run) throws IOException {
    Map<String, Long> counts = new TreeMap<>();
    Map<String, ArrayNode> examples = new HashMap<>();
    JsonLines.forEach(
        run.folder().resolve(RunFolder.REJECTED),
        block -> {
          String reason = block.path("reason").asText();
          if (counts.merge(reason, 1L, Long::sum) <= EXAMPLES) {
            examples.computeIfAbsent(reason, first -> Figures.array()).add(example(block));
          }
        });
    // The totals also count what had left the topic before it was recorded.
    run.totals().ifPresent(totals -> counts.putAll(totals.getBlocksRejected()));
    Set<String> reasons = new LinkedHashSet<>();
    Arrays.stream(Reason.values()).map(Reason::key).forEach(reasons::add);
    reasons.addAll(counts.keySet());
    ArrayNode nodes = Figures.array();
    for (String reason : reasons) {
      long count = counts.getOrDefault(reason, 0L);
      if (count > 0) {
        ObjectNode node = nodes.addObject().put("reason", reason).put("count", count);
        node.set("examples", examples.getOrDefault(reason, Figures.array()));
      }
    }
    return nodes;
  }

  private static ObjectNode example(JsonNode block) {
    String place =
        block.hasNonNull("line")
            ? "line " + block.path("line")
            : "partition " + block.path("partition") + ", offset " + block.path("offset");
    String original =
        block.hasNonNull("original")
            ? block.path("original").asText()
            : "hex " + block.path("original_hex").asText();
    return Figures.object()
        .put("place", place)
        .put("message", Spelling.start(block.path("message").asText(), MESSAGE_CHARS))
        .put("original", Spelling.start(original, ORIGINAL_CHARS));
  }
}
