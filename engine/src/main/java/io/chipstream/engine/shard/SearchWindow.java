package io.chipstream.engine.shard;

import io.chipstream.phy.api.Offered;
import io.chipstream.phy.search.Detection;
import io.chipstream.phy.search.GatheredWindow;
import java.util.List;

/**
 * What a blind search found in a run of frames.
 *
 * @param cells strongest first
 */
@Offered
public record SearchWindow(long firstFrame, int frames, List<Detection> cells) {
  public SearchWindow {
    cells = List.copyOf(cells);
  }

  static SearchWindow of(GatheredWindow window, List<Detection> cells) {
    return new SearchWindow(window.firstFrame(), window.frames().size(), cells);
  }
}
