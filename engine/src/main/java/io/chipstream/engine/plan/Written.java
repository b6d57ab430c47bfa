package io.chipstream.engine.plan;

import java.util.Map;

/**
 * What earlier attempts at a run have put out, so that a restored one repeats none of it.
 *
 * @param countedBefore the first step whose scores and clipped samples the totals lack
 * @param positions for each output stream, the position of its last record
 * @param hashedChips whether chips went to the partition of their key's hash, as they must then go
 *     on to
 */
public record Written(long countedBefore, Map<String, Long> positions, boolean hashedChips) {
  public static final Written NOTHING = new Written(0, Map.of(), false);

  public boolean has(String stream, long position) {
    return position <= positions.getOrDefault(stream, Long.MIN_VALUE);
  }
}
