package io.chipstream.phy.air;

import java.util.List;

/** How a cell shows its code group and its timing. */
public sealed interface SyncScheme permits DwPch, Sch {
  /** Every scheme repeats after this many frames, or after a divisor of it. */
  int PERIOD_FRAMES = 8;

  int CODE_GROUPS = 32;

  /** What a cell of code group {@code group} adds to a frame. */
  List<SyncBurst> bursts(int group, SyncSetup setup, long frame);
}
