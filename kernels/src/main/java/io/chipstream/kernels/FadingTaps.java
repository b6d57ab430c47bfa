package io.chipstream.kernels;

/**
 * Delayed runs of chips to be summed, each under a complex gain that is held for a block of {@link
 * #BLOCK} chips. It is filled and emptied again and again.
 */
public final class FadingTaps {
  /** The chips over which a gain is held. */
  public static final int BLOCK = 64;

  /** The most blocks in a run. */
  public static final int MAX_BLOCKS = 48;

  /** Eight four-path links: as many streams as a processor's prefetcher follows. */
  public static final int CAPACITY = 32;

  /**
   * How far a gain's imaginary part lies after its real one. It makes a row an odd number of cache
   * lines, so that the rows of a batch spread over all sets of the cache.
   */
  public static final int IMAGINARY = MAX_BLOCKS + 8;

  static final int ROW = 2 * IMAGINARY;

  /**
   * How far a source's imaginary parts lie after its real ones. As a constant, it lets the compiler
   * check the bounds of both at once.
   */
  public static final int PLANE = 16_000;

  final float[][] sources = new float[CAPACITY][];
  final int[] starts = new int[CAPACITY];
  final float[] gains = new float[CAPACITY * ROW];
  int count;

  /** Room for a block of the odd taps' sum: real parts, then imaginary ones. */
  final float[] oddSum = new float[2 * BLOCK];

  /**
   * Adds a tap, and returns its row of {@link #gains}, for the caller to fill: block b's gain has
   * its real part at {@code row + b}, and its imaginary part {@link #IMAGINARY} further on.
   *
   * @param source real parts, and imaginary parts {@link #PLANE} further on
   */
  public int add(float[] source, int start) {
    sources[count] = source;
    starts[count] = start;
    return ROW * count++;
  }

  public float[] gains() {
    return gains;
  }

  public int count() {
    return count;
  }

  public void clear() {
    count = 0;
  }
}
