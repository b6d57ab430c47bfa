package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import java.util.BitSet;

/** The matched filter's output at every half chip of a {@link Residual}, and its local power. */
final class FilteredGrid {
  private final Residual residual;
  private final int rowChips;
  private final ComplexBuffer rows;
  private final BitSet changed = new BitSet();
  private final int slipChips;

  /** For each block of the period, the last refresh that changed it in any period. */
  private final long[] versions;

  private long refreshes;

  FilteredGrid(Layout layout, Residual residual) {
    this.residual = residual;
    this.rowChips = layout.windowChips() + 2 * Residual.MARGIN;
    this.rows = new ComplexBuffer(2 * rowChips);
    this.slipChips = layout.slipChips();
    this.versions = new long[layout.periodChips() / Residual.BLOCK];
  }

  /** Catches up with the residual. Until then, the grid shows it as it was. */
  void refresh() {
    BitSet blocks = residual.takeChanges();
    refreshes += blocks.isEmpty() ? 0 : 1;
    for (int block = blocks.nextSetBit(0); block >= 0; block = blocks.nextSetBit(block + 1)) {
      filter(block * Residual.BLOCK);
      versions[block % versions.length] = refreshes;
    }
    changed.or(blocks);
  }

  private void filter(int at) {
    int chip = at - Residual.MARGIN;
    residual.readWhole(chip, rows, at, Residual.BLOCK);
    residual.read(chip, residual.pulse.delayed(0.5).matched(), rows, rowChips + at, Residual.BLOCK);
  }

  /** A number that grows whenever any chip changes. */
  long version() {
    return refreshes;
  }

  /** A number that grows whenever {@code count} chips from a place in any period change. */
  long version(double position, int count) {
    int first = Residual.MARGIN + (int) Math.floor(position) - slipChips;
    int last = Math.floorDiv(first + count + 2 * slipChips + 1, Residual.BLOCK);
    long version = 0;
    for (int block = Math.floorDiv(first, Residual.BLOCK); block <= last; block++) {
      version = Math.max(version, versions[Math.floorMod(block, versions.length)]);
    }
    return version;
  }

  /** The output, in which chips one apart are neighbours. */
  ComplexBuffer chips() {
    return rows;
  }

  /** Where in {@link #chips} the half chip nearest to {@code position} is. */
  int indexOf(double position) {
    int halves = (int) Math.round(2 * position);
    return (halves & 1) * rowChips + Residual.MARGIN + (halves >> 1);
  }

  /** The mean power of {@code count} chips from {@code start}; never zero. */
  double power(double start, int count) {
    return residual.math.moments(rows, indexOf(start), count)[2] / count + Residual.FLOOR;
  }

  /** The blocks of the residual that have been refreshed since the last call. */
  BitSet takeChanges() {
    BitSet blocks = (BitSet) changed.clone();
    changed.clear();
    return blocks;
  }
}
