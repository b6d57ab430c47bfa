package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.SyncSetup;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a code group's sync can fall on the window.
 *
 * @param shift the window's period 0 is the cell's frame, or low-rate sub-frame, of this number
 * @param setup the case and the SCH bits; null at low rate
 * @param penalty minus the logarithm of its prior probability among the group's patterns
 * @param slots first the sync beside the beacon, then that of slot k + 8 if there is one
 */
record SyncPattern(int shift, @Nullable SyncSetup setup, double penalty, List<Slot> slots) {
  /**
   * The sync bursts of one slot.
   *
   * @param offset chips from the start of the beacon's midamble
   * @param bursts all that the group's patterns send in it, and which they share
   * @param cycle which of them the window's periods from 0 hold, over and over; its length is a
   *     power of 2
   */
  record Slot(int offset, List<ComplexBuffer> bursts, int[] cycle) {
    /** The number of a period's burst. */
    int burst(int period) {
      return cycle[period & (cycle.length - 1)];
    }

    ComplexBuffer chips(int period) {
      return bursts.get(burst(period));
    }

    boolean repeatsAfter(int periods) {
      return IntStream.range(0, cycle.length).allMatch(i -> burst(i) == burst(i + periods));
    }

    int length() {
      return bursts.get(0).length();
    }
  }
}
