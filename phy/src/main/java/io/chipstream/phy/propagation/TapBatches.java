package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.LinkKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a receiver's taps into batches that go to the same place in its {@link DelayBins}, so
 * that their sum is stored once.
 */
final class TapBatches {
  /**
   * The most bins by which the two paths of a pair may differ. The later one misses that much of
   * the chunk's first margin, of which the filters need 20 chips.
   */
  static final int MOST_GAP = 7 * DelayBins.PER_CHIP + 1;

  /** The gap of taps that are not in pairs. */
  static final int ALONE = -1;

  private static final int GAPS = MOST_GAP + 2;

  /**
   * A tap with so few loud blocks, as in the chunks either side of a burst, waits apart from the
   * others. Its batch is then mostly silent too.
   */
  private static final int FEW_BLOCKS = Chunk.BLOCKS / 3;

  /**
   * A beam is loud in its own slots only, so its taps wait with those that start about where it
   * does.
   */
  private static final int STRETCH_BLOCKS = 7;

  private static final int KINDS = 3 + Chunk.BLOCKS / STRETCH_BLOCKS;

  private static final LinkKernel KERNEL = LinkKernel.create();

  private static final class Batch {
    final FadingTaps taps = new FadingTaps();
    int place;
    int bin;
    int gap;
    int node;
    long loudBlocks;
  }

  private final DelayBins bins;
  private final @Nullable Batch[] byPlace =
      new Batch[KINDS * GainNode.ALL.size() * DelayBins.PER_CHIP * GAPS];

  /** The first {@link #open} are in use. */
  private final List<Batch> batches = new ArrayList<>();

  private int open;

  /** Two sums of a node's taps before its window; otherwise zeros. */
  private final ComplexBuffer unweighted = new ComplexBuffer(2 * Chunk.SPAN);

  TapBatches(DelayBins bins) {
    this.bins = bins;
  }

  /**
   * The taps that wait for a bin, with room for one more, or for one more pair.
   *
   * @param gap how many bins later the second of each pair lies, or {@link #ALONE}
   * @param loudBlocks a bit for each block in which the new tap may not be silent
   */
  FadingTaps taps(int bin, int gap, GainNode node, long loudBlocks, boolean ofBeam) {
    int place = KINDS * ((node.index() * DelayBins.PER_CHIP + bin) * GAPS + gap - ALONE);
    if (ofBeam) {
      place += 2 + Long.numberOfTrailingZeros(loudBlocks) / STRETCH_BLOCKS;
    } else if (Long.bitCount(loudBlocks) <= FEW_BLOCKS) {
      place++;
    }
    Batch batch = byPlace[place];
    if (batch == null) {
      batch = open(place, bin, gap, node);
    } else if (batch.taps.count() == FadingTaps.CAPACITY) {
      add(batch);
    }
    batch.loudBlocks |= loudBlocks;
    return batch.taps;
  }

  /** Adds every tap that still waits. */
  void finish() {
    for (int i = 0; i < open; i++) {
      add(batches.get(i));
      byPlace[batches.get(i).place] = null;
    }
    open = 0;
  }

  private Batch open(int place, int bin, int gap, GainNode node) {
    if (open == batches.size()) {
      batches.add(new Batch());
    }
    Batch batch = batches.get(open++);
    batch.place = place;
    batch.bin = bin;
    batch.gap = gap;
    batch.node = node.index();
    byPlace[place] = batch;
    return batch;
  }

  private void add(Batch batch) {
    GainNode node = GainNode.ALL.get(batch.node);
    int start = bins.use(batch.bin);
    int oddStart = batch.gap == ALONE ? start : bins.use(batch.bin + batch.gap);
    if (node.isConstant()) {
      sum(batch, bins.rows(), start, oddStart);
    } else {
      sum(batch, unweighted, 0, Chunk.SPAN);
      moveWeighted(0, node, start, batch.loudBlocks);
      if (batch.gap != ALONE) {
        moveWeighted(Chunk.SPAN, node, oddStart, batch.loudBlocks);
      }
    }
    batch.taps.clear();
    batch.loudBlocks = 0;
  }

  private static void sum(Batch batch, ComplexBuffer to, int start, int oddStart) {
    if (batch.gap == ALONE) {
      KERNEL.addTaps(batch.taps, to.re(), to.im(), start, batch.loudBlocks);
    } else {
      KERNEL.addPairs(batch.taps, to.re(), to.im(), start, oddStart, batch.loudBlocks);
    }
  }

  /** Moves each run of loud blocks. The others hold only zeros. */
  private void moveWeighted(int from, GainNode node, int to, long loudBlocks) {
    ComplexBuffer rows = bins.rows();
    for (long left = loudBlocks; left != 0; left &= left + Long.lowestOneBit(left)) {
      int first = Long.numberOfTrailingZeros(left);
      int blocks = Long.numberOfTrailingZeros(~(left >>> first));
      int chip = first * FadingTaps.BLOCK;
      KERNEL.moveWeighted(
          unweighted.re(), from + chip, node.window(), rows.re(), to + chip, blocks);
      KERNEL.moveWeighted(
          unweighted.im(), from + chip, node.window(), rows.im(), to + chip, blocks);
    }
  }
}
