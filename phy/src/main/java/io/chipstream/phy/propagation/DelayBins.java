package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;

/**
 * The sum of a receiver's paths over one {@link Chunk#SPAN}, in a row for each sixteenth of a chip.
 *
 * <p>A path is added to the row of its delay's fraction, at the chip rate and with no filter. So a
 * fractional delay costs a path nothing: {@link PulseShaper} pays for it once for all of them.
 */
final class DelayBins {
  static final int PER_CHIP = 16;

  /** Room before and after each row, which filters may read but whose values are not used. */
  private static final int GAP = 16;

  private final ComplexBuffer rows = new ComplexBuffer(start(PER_CHIP));
  private int used;

  /** Where a bin's row starts in {@link #rows}. */
  static int start(int bin) {
    return GAP + bin * (Chunk.SPAN + GAP);
  }

  ComplexBuffer rows() {
    return rows;
  }

  void clear() {
    used = 0;
  }

  boolean isEmpty() {
    return used == 0;
  }

  boolean isUsed(int bin) {
    return (used >> bin & 1) != 0;
  }

  /**
   * Makes a row ready to be added to, and returns where a span with that delay starts in {@link
   * #rows}.
   *
   * @param delay in bins; its whole chips must fit in the room after a row
   */
  int use(int delay) {
    int bin = delay % PER_CHIP;
    if (!isUsed(bin)) {
      used |= 1 << bin;
      rows.clear(start(bin), Chunk.SPAN + GAP);
    }
    return start(bin) + delay / PER_CHIP;
  }
}
