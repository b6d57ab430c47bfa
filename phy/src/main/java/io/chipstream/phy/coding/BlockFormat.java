package io.chipstream.phy.coding;

import java.util.Optional;

/**
 * The blocks that one id of a transmitter takes: a raw channel, a transport channel, a PICH or an
 * UpPCH. A TTI starts where the frame number is a multiple of {@code ttiFrames}.
 *
 * @param turns those of a high-speed channel, whose blocks have their sub-frame as their index
 */
public record BlockFormat(
    String id, int blockBits, int maxBlocks, int ttiFrames, Optional<Turns> turns) {
  /** Every TTI's length divides this. */
  public static final int LONGEST_TTI_FRAMES = 8;

  public BlockFormat(String id, int blockBits, int maxBlocks, int ttiFrames) {
    this(id, blockBits, maxBlocks, ttiFrames, Optional.empty());
  }

  /** False for a sub-frame that sends an earlier block again. */
  public boolean takes(long frame, int index) {
    return turns.isEmpty() || turns.get().of(2 * frame + index) == 0;
  }

  /** The frames from a TTI's first to the last that has any of its bits. */
  public int spanFrames() {
    return ttiFrames + (turns.orElse(Turns.ONE).delay() + 1) / 2;
  }

  /** The share of a TTI's {@code maxBlocks} that it takes, in the long run. */
  public double usedShare() {
    return 1.0 / turns.orElse(Turns.ONE).versions();
  }

  public boolean startsTti(long frame) {
    return frame % ttiFrames == 0;
  }
}
