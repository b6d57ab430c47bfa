package io.chipstream.engine.shard;

import io.chipstream.kernels.Kernels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a run's shards have counted.
 *
 * @param clippedSamples saturated samples, for each receiver that had any
 * @param scores in the order of receiver, transmitter and channel
 * @param busyTtis by {@code TRANSMITTER/CHANNEL}, the TTIs that had blocks, if a receiver that
 *     decodes hears them
 * @param kernels {@code scalar} if any shard ran those; empty before the first frame
 * @param firstFrameTimeMs when the first frame was begun, since 1970; 0 before that
 */
public record Totals(
    Map<String, Long> clippedSamples,
    List<Score> scores,
    Map<String, Long> busyTtis,
    String kernels,
    long firstFrameTimeMs) {
  public static final Totals NONE = new Totals(Map.of(), List.of(), Map.of(), "", 0);

  private static final Comparator<Score> BY_CHANNEL =
      Comparator.comparing(Score::receiver)
          .thenComparing(Score::transmitter)
          .thenComparing(Score::channel);

  /** What a shard says as it begins its first frame. */
  public static Totals starting() {
    return new Totals(Map.of(), List.of(), Map.of(), Kernels.name(), System.currentTimeMillis());
  }

  public static Totals clipped(String receiver, long samples) {
    return new Totals(Map.of(receiver, samples), List.of(), Map.of(), "", 0);
  }

  public Totals plus(Totals more) {

    List<Score> sums = new ArrayList<>(scores);
    for (Score score : more.scores) {
      int place = Collections.binarySearch(sums, score, BY_CHANNEL);
      if (place < 0) {
        sums.add(-place - 1, score);
      } else {
        sums.set(place, sums.get(place).plus(score));
      }
    }
    return new Totals(
        sum(clippedSamples, more.clippedSamples),
        Collections.unmodifiableList(sums),
        sum(busyTtis, more.busyTtis),
        more.kernels.isEmpty() || kernels.equals("scalar") ? kernels : more.kernels,
        firstFrameTimeMs == 0 ? more.firstFrameTimeMs : firstFrameTimeMs);
  }

  private static Map<String, Long> sum(Map<String, Long> counts, Map<String, Long> more) {
    if (more.isEmpty()) {
      return counts;
    }
    Map<String, Long> sums = new TreeMap<>(counts);
    more.forEach((name, count) -> sums.merge(name, count, Long::sum));
    return Collections.unmodifiableMap(sums);
  }
}
