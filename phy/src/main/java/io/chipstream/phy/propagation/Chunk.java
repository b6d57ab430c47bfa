package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;

/**
 * The unit of work: a part of a frame so short that every transmitter's chips for it stay in cache
 * while one receiver after another hears them.
 */
final class Chunk {
  /** It divides every frame. */
  static final int CHIPS = 2560;

  /** The chips either side that the pulse may reach. */
  static final int MARGIN = FadingTaps.BLOCK / 2;

  /** A chunk with its margins. */
  static final int SPAN = CHIPS + 2 * MARGIN;

  static final int BLOCKS = SPAN / FadingTaps.BLOCK;

  private Chunk() {}
}
