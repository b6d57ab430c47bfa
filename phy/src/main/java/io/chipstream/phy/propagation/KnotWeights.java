package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.LinkKernel;
import java.util.Arrays;

/**
 * What the knots of a {@link Scatter} weigh in each block of a chunk. That depends on the Doppler
 * cycles alone, so the paths of a link share it, as do links that fade at one speed.
 */
final class KnotWeights {
  /** The weights of {@code count} knots, as {@link LinkKernel#spline} takes them. */
  static final class Entry {
    final float[] weights = new float[Scatter.HELD_KNOTS * FadingTaps.MAX_BLOCKS];
    long firstKnot;
    int count;
    private double cycles = Double.NaN;
    private double step;

    boolean liesWithin(long first, int knots) {
      return firstKnot >= first && firstKnot + count - first <= knots;
    }
  }

  private static final LinkKernel KERNEL = LinkKernel.create();

  /** One for each node of a parabola, for both paths of a pair. */
  private final Entry[] recent = new Entry[6];

  private int oldest;

  KnotWeights() {
    Arrays.setAll(recent, i -> new Entry());
  }

  /** For block b at {@code cycles + b step}. It holds until the next call. */
  Entry at(double cycles, double step) {
    for (Entry entry : recent) {
      if (entry.cycles == cycles && entry.step == step) {
        return entry;
      }
    }
    Entry entry = recent[oldest];
    oldest = (oldest + 1) % recent.length;
    double position = cycles * DopplerFilter.KNOTS_PER_CYCLE;
    double x = position - Math.floor(position);
    double dx = step * DopplerFilter.KNOTS_PER_CYCLE;
    entry.cycles = cycles;
    entry.step = step;
    entry.firstKnot = (long) Math.floor(position);
    entry.count = (int) (x + (Chunk.BLOCKS - 1) * dx) + 4;
    KERNEL.weighKnots((float) x, (float) dx, entry.count, entry.weights);
    return entry;
  }
}
