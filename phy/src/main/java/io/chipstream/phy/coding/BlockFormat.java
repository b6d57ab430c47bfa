package io.chipstream.phy.coding;

/**
 * The blocks that one id of a transmitter takes: a raw channel, a transport channel, a PICH or an
 * UpPCH. A TTI starts where the frame number is a multiple of {@code ttiFrames}.
 */
public record BlockFormat(String id, int blockBits, int maxBlocks, int ttiFrames) {
  /** Every TTI's length divides this. */
  public static final int LONGEST_TTI_FRAMES = 8;

  public boolean startsTti(long frame) {
    return frame % ttiFrames == 0;
  }
}
