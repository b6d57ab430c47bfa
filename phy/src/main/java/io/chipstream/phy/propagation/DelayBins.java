package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.LinkKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;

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

  private static final LinkKernel KERNEL = LinkKernel.create();

  private final ComplexBuffer rows = new ComplexBuffer(start(PER_CHIP));
  private final FadingTaps[] waiting = new FadingTaps[PER_CHIP * GainNode.ALL.size()];

  /** The sum of a node's taps before its window; otherwise zeros. */
  private final ComplexBuffer unweighted = new ComplexBuffer(Chunk.SPAN);

  private int used;

  DelayBins() {
    Arrays.setAll(waiting, i -> new FadingTaps());
  }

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

  /** Makes a bin's row ready to be added to. */
  void use(int bin) {
    if (!isUsed(bin)) {
      used |= 1 << bin;
      rows.clear(start(bin), Chunk.SPAN);
    }
  }

  /** The taps waiting to be added to a bin, with room for one more. */
  FadingTaps taps(int bin, GainNode node) {
    FadingTaps taps = waiting[node.index() * PER_CHIP + bin];
    if (taps.count() == FadingTaps.CAPACITY) {
      add(taps, bin, node);
    }
    return taps;
  }

  /** Adds every tap that still waits. */
  void finish() {
    for (int i = 0; i < waiting.length; i++) {
      if (waiting[i].count() > 0) {
        add(waiting[i], i % PER_CHIP, GainNode.ALL.get(i / PER_CHIP));
      }
    }
  }

  private void add(FadingTaps taps, int bin, GainNode node) {
    use(bin);
    if (node.isConstant()) {
      KERNEL.addTaps(taps, rows.re(), rows.im(), start(bin), Chunk.BLOCKS);
    } else {
      KERNEL.addTaps(taps, unweighted.re(), unweighted.im(), 0, Chunk.BLOCKS);
      KERNEL.moveWeighted(unweighted.re(), node.window(), rows.re(), start(bin));
      KERNEL.moveWeighted(unweighted.im(), node.window(), rows.im(), start(bin));
    }
    taps.clear();
  }
}
