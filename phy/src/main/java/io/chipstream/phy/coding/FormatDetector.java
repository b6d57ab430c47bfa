package io.chipstream.phy.coding;

import java.util.List;
import java.util.Map;

/** Finds out how many blocks each transport channel had in the frames of a TTI. */
sealed interface FormatDetector permits TfciDetector, BlindDetector {
  /**
   * Returns the combination of each frame of one channel's TTI. They agree on that channel.
   *
   * @param ending for each channel whose TTI ends now, by its place, the frames of that TTI
   */
  int[] detect(int channel, Map<Integer, List<HeardFrame>> ending);
}
