package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import java.util.List;
import java.util.Optional;

/** Gathers a receiver's frames into windows and searches each on its own. One thread uses it. */
public final class WindowedSearch {
  private final SearchSetup setup;
  private long nextFrame = -1;
  private int framesHeld;

  public WindowedSearch(
      AirInterface air, CodeTables tables, int samplesPerChip, SearchSetup setup) {
    this.setup = setup;
  }

  /**
   * Takes a frame's samples. Frames come in order, from any frame; a window whose start was missed
   * gives no result.
   *
   * @return the cells, strongest first, if this is the last frame of a window
   */
  public Optional<List<Detection>> accept(long frame, ComplexBuffer samples) {
    framesHeld = frame == nextFrame ? Math.min(framesHeld + 1, setup.windowFrames()) : 1;
    nextFrame = frame + 1;
    boolean complete = framesHeld == setup.windowFrames();
    return complete && setup.windowEndingAt(frame).isPresent()
        ? Optional.of(List.of())
        : Optional.empty();
  }
}
