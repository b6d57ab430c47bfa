package io.chipstream.engine.plan;

import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.TtiBlock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One frame's work for one shard, or for all. It is all that the job's one shuffle carries.
 *
 * @param shard its number, or {@link #EVERY_SHARD}
 * @param frame the frame that the transmitters make
 * @param endFrame the first frame that receivers must not make
 * @param replay whether it only rebuilds what a restore lost, so that its output must not leave
 * @param migrated see {@link RunPlan#migrated}
 * @param blocks those whose TTI starts at {@code frame}
 * @param streams what the shard's stream emitters send in {@code frame}
 * @param written {@link Written#NOTHING}, except in the first step after a restore
 */
public record Step(
    String runId,
    int shard,
    long frame,
    long endFrame,
    boolean replay,
    boolean migrated,
    List<PlacedBlock> blocks,
    List<StreamPiece> streams,
    Changes changes,
    Written written) {

  public static final int EVERY_SHARD = -1;

  public Step(
      String runId,
      int shard,
      long frame,
      long endFrame,
      boolean replay,
      boolean migrated,
      List<PlacedBlock> blocks) {
    this(
        runId,
        shard,
        frame,
        endFrame,
        replay,
        migrated,
        blocks,
        List.of(),
        Changes.NONE,
        Written.NOTHING);
  }

  public Step after(Written earlier) {
    return new Step(
        runId, shard, frame, endFrame, replay, migrated, blocks, streams, changes, earlier);
  }

  Step part(int number, List<PlacedBlock> needed, List<StreamPiece> heard) {
    return new Step(
        runId, number, frame, endFrame, replay, migrated, needed, heard, changes, written);
  }

  /** The blocks of each transmitter that has any. */
  public Map<String, BlockFeed> feeds() {
    return feeds(blocks);
  }

  public static Map<String, BlockFeed> feeds(List<PlacedBlock> blocks) {
    Map<String, Map<String, List<TtiBlock>>> byChannel = new HashMap<>();
    for (PlacedBlock placed : blocks) {
      byChannel
          .computeIfAbsent(placed.transmitter(), id -> new HashMap<>())
          .computeIfAbsent(placed.channel(), id -> new ArrayList<>())
          .add(placed.block());
    }
    Map<String, BlockFeed> feeds = new HashMap<>();
    byChannel.forEach(
        (transmitter, channels) -> {
          channels.values().forEach(tti -> tti.sort(Comparator.comparingInt(TtiBlock::index)));
          feeds.put(transmitter, (format, start) -> channels.getOrDefault(format.id(), List.of()));
        });
    return feeds;
  }
}
