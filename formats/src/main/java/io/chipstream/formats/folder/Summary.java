package io.chipstream.formats.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.engine.clock.StreamCounts;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.spec.BlockedUser;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * {@code summary.json}.
 *
 * @param seconds from the job's first frame to its last commit; 0 if it made none
 * @param streams by emitter; only the command that ran the job knows them
 */
public record Summary(
    Scenario scenario, RunEvent end, double seconds, Map<String, StreamCounts> streams) {
  private static final JsonMapper JSON = new JsonMapper();

  public static Summary of(Scenario scenario, RunEvent end, long endTimeMs) {
    long ms =
        end.getFrames() == 0 ? 0 : Math.max(1, endTimeMs - end.getTotals().getFirstFrameTimeMs());
    return new Summary(scenario, end, ms / 1e3, Map.of());
  }

  public Summary with(Map<String, StreamCounts> counts) {
    return new Summary(scenario, end, seconds, counts);
  }

  public long blocksRejected() {
    return end.getTotals().getBlocksRejected().values().stream().mapToLong(n -> n).sum();
  }

  public double realTimeFactor() {
    return seconds == 0 ? 0 : end.getFrames() / seconds / FrameStructure.FRAMES_PER_SECOND;
  }

  double linkChipsPerSecond() {
    long links = scenario.receivers().stream().mapToLong(r -> r.radio().links().size()).sum();
    return realTimeFactor() * links * scenario.air().frame().chipRateHz();
  }

  public void write(Path folder) throws IOException {
    RunTotals totals = end.getTotals();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("run_id", end.getRunId());
    json.put("air_interface", scenario.air().toString());
    json.put("frames", end.getFrames());
    json.put("blocks_accepted", totals.getBlocksAccepted());
    json.put("blocks_rejected", blocksRejected());
    json.put("blocks_rejected_by_reason", new TreeMap<>(totals.getBlocksRejected()));
    json.put("blocks_repeated", totals.getBlocksRepeated());
    json.put("blocks_after_end", totals.getBlocksAfterEnd());
    json.put("kernels", totals.getKernels());
    json.put("stand_in_tables", scenario.standInTables());
    json.put("real_time_factor", realTimeFactor());
    json.put("link_chips_per_second", linkChipsPerSecond());
    json.put("clipped_samples", new TreeMap<>(totals.getClippedSamples()));
    if (!streams.isEmpty()) {
      ObjectNode counts = JSON.createObjectNode();
      streams.forEach(
          (emitter, lacks) ->
              counts
                  .putObject(emitter)
                  .put("samples_missing", lacks.missingSamples())
                  .put("samples_unused", lacks.unusedSamples())
                  .put("bad_records", lacks.badRecords()));
      json.put("streams", counts);
    }
    if (!scenario.blockedUsers().isEmpty()) {
      json.put("blocked_users", scenario.blockedUsers().stream().map(BlockedUser::id).toList());
    }
    json.put("decoded", totals.getScores().stream().map(JsonLines::object).toList());
    byte[] text =
        (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(json) + "\n").getBytes(UTF_8);
    OutputFiles.replace(folder.resolve(RunFolder.SUMMARY), false, out -> out.write(text));
  }
}
