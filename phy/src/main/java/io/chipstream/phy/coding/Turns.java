package io.chipstream.phy.coding;

/**
 * Which sub-frames of a high-speed channel take a new block. The turn of sub-frame s is (s div
 * {@code processes}) mod {@code versions}; turn t sends the block of sub-frame s - t {@code
 * processes} again (ours).
 */
public record Turns(int processes, int versions) {
  /** Every block is sent once. */
  public static final Turns ONE = new Turns(1, 1);

  public int of(long subframe) {
    return (int) Math.floorMod(Math.floorDiv(subframe, processes), (long) versions);
  }

  /** How many sub-frames after its first a block's last transmission comes. */
  public int delay() {
    return (versions - 1) * processes;
  }

  /** After so many sub-frames the turns repeat. */
  public int period() {
    return versions == 1 ? 1 : versions * processes;
  }
}
