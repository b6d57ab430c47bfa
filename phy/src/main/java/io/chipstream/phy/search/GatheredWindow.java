package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import java.util.List;

/**
 * All that the search of one window needs. It keeps nothing from other windows.
 *
 * @param frames each frame's elements
 */
public record GatheredWindow(
    int samplesPerChip, SearchSetup setup, long firstFrame, List<List<ComplexBuffer>> frames) {
  /** The same with samples of its own, for a search that outlasts the call that lent them. */
  public GatheredWindow kept() {
    return new GatheredWindow(
        samplesPerChip,
        setup,
        firstFrame,
        frames.stream().map(frame -> frame.stream().map(ComplexBuffer::copy).toList()).toList());
  }
}
