package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.FilterKernel;
import io.chipstream.kernels.LinkKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;

/**
 * The Rayleigh part of one path's gain: a complex Gaussian process of mean power 1, as a function
 * of Doppler cycles.
 *
 * <p>It is a cubic B-spline whose knots are counter-based noise through the {@link DopplerFilter}.
 * So any stretch can be worked out without those before it, and it never repeats.
 */
final class Scatter {
  private static final LinkKernel LINKS = LinkKernel.create();
  private static final FilterKernel FILTERS = FilterKernel.create();

  static final int HELD_KNOTS = 128;

  /** Neighbouring chunks overlap, so the next one may ask for a knot just passed. */
  private static final int HELD_BEHIND = 2;

  /** The noise is drawn in runs of this length, each with a key of its own. */
  private static final int NOISE_RUN = 128;

  /** The room that {@link #fill} needs for noise. */
  static final int NOISE_LENGTH = HELD_KNOTS + 2 * DopplerFilter.REACH + 2 * NOISE_RUN;

  private final RandomKey key;
  private final double turns;
  private final float[] knots = new float[2 * HELD_KNOTS];
  private long firstKnot = Long.MAX_VALUE;

  /** Makes the process of a key, turned by a constant part of a turn. */
  Scatter(RandomKey key, double turns) {
    this.key = key;
    this.turns = turns;
  }

  /**
   * Writes a row of a {@link FadingTaps}'s gains: for block b, the process at {@code cycles + b
   * step}, times {@code amplitude + b slope}.
   */
  void fill(
      double cycles,
      double step,
      double amplitude,
      double slope,
      float[] gains,
      int row,
      Workspace workspace) {
    double first = cycles * DopplerFilter.KNOTS_PER_CYCLE;
    double dx = step * DopplerFilter.KNOTS_PER_CYCLE;
    for (int block = 0; block < Chunk.BLOCKS; ) {
      double position = first + block * dx;
      double floor = Math.floor(position);
      int knot = hold((long) floor, workspace);
      double x = position - floor;
      int count = Chunk.BLOCKS - block;
      if (x + count * dx > 1) {
        count = Math.max(1, Math.min(count, (int) Math.ceil((1 - x) / dx)));
      }
      float scale = (float) (amplitude + block * slope);
      LINKS.spline(
          knots, knot, (float) x, (float) dx, scale, (float) slope, gains, row + block, count);
      block += count;
    }
  }

  /** Makes sure that four knots from {@code knot} are held, and returns where they are. */
  private int hold(long knot, Workspace workspace) {
    if (knot < firstKnot || knot + 4 > firstKnot + HELD_KNOTS) {
      firstKnot = knot - HELD_BEHIND;
      makeKnots(workspace);
    }
    return (int) (knot - firstKnot);
  }

  private void makeKnots(Workspace workspace) {
    ComplexBuffer noise = workspace.noise();
    noise.clear();
    long firstRun = Math.floorDiv(firstKnot, NOISE_RUN);
    int skip = Math.floorMod(firstKnot, NOISE_RUN);
    for (int run = 0; run * NOISE_RUN < skip + HELD_KNOTS + 2 * DopplerFilter.REACH; run++) {
      workspace
          .phasors()
          .addNoise(key.bitsAt(firstRun + run), 1, noise, run * NOISE_RUN, NOISE_RUN);
    }
    ComplexBuffer made = workspace.knots();
    made.clear();
    FILTERS.addFiltered(
        DopplerFilter.TAPS, noise.re(), noise.im(), skip, made.re(), made.im(), 0, HELD_KNOTS);
    if (turns != 0) {
      made.rotate(2 * Math.PI * turns);
    }
    for (int i = 0; i < HELD_KNOTS; i++) {
      knots[2 * i] = made.re()[i];
      knots[2 * i + 1] = made.im()[i];
    }
  }
}
