package io.chipstream.engine.shard;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A channel's blocks and errors in a few equal stretches of the run. How the stretches differ shows
 * how far errors come in bursts (the method of batch means).
 *
 * @param doublings a stretch has 2 to the power of this many frames
 * @param batches those that have blocks, in order
 */
public record ErrorBatches(int doublings, List<ErrorBatches.Batch> batches) {
  static final ErrorBatches NONE = new ErrorBatches(0, List.of());

  /** With more, a stretch would often be shorter than a fade. */
  private static final int MOST = 16;

  /** Stretch number {@code index} of the run. */
  public record Batch(long index, long ttis, long blocks, long errors) {}

  static ErrorBatches ofTti(long frame, long blocks, long errors) {
    return blocks == 0 ? NONE : new ErrorBatches(0, List.of(new Batch(frame, 1, blocks, errors)));
  }

  ErrorBatches plus(ErrorBatches more) {
    for (int longer = Math.max(doublings, more.doublings); ; longer++) {
      NavigableMap<Long, Batch> joined = new TreeMap<>();
      for (ErrorBatches part : List.of(this, more)) {
        for (Batch batch : part.batches) {
          long index = batch.index >> (longer - part.doublings);
          joined.merge(
              index,
              new Batch(index, batch.ttis, batch.blocks, batch.errors),
              (a, b) ->
                  new Batch(index, a.ttis + b.ttis, a.blocks + b.blocks, a.errors + b.errors));
        }
      }
      if (joined.size() <= MOST) {
        return new ErrorBatches(longer, List.copyOf(joined.values()));
      }
    }
  }
}
