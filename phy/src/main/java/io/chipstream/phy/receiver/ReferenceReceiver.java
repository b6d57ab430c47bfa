package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import java.util.List;

/** Gets blocks back from a receiver's samples. One thread uses it. */
public final class ReferenceReceiver {
  /** What {@link #accept} returns depends on this many frames, the latest among them. */
  public static final int MEMORY_FRAMES = 36;

  static final int FILTER_CHIPS = 16;

  public ReferenceReceiver(AirInterface air, int samplesPerChip, List<DecodeSetup> setups) {}

  /** Takes the next frame, and returns the blocks whose {@link DecodeSetup#resultFrame} it is. */
  public List<Decoded> accept(long frame, ComplexBuffer samples) {
    return List.of();
  }

  /** After the last frame, returns the blocks that had arrived whole but were not yet due. */
  public List<Decoded> finish() {
    return List.of();
  }
}
