package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;

/** The latest chips of one transmitter, in a ring from which any {@link Chunk#SPAN} reads whole. */
final class ChipHistory {
  /** Silence is noted for runs of this many chips. It divides every frame. */
  private static final int RUN = 320;

  /** The ring's first runs are repeated after its end. */
  private static final int REPEATED_RUNS = Chunk.SPAN / RUN + 1;

  private static final float[] SILENCE = new float[RUN];

  private final String transmitter;
  private final boolean[] loud;
  private final float[] chips;
  private long end;

  /** Keeps at least {@code length} chips. */
  ChipHistory(String transmitter, int length) {
    this.transmitter = transmitter;
    this.loud = new boolean[length / RUN + 1];
    this.chips = new float[2 * RUN * (loud.length + REPEATED_RUNS)];
  }

  /** Takes a frame. If it does not follow the last one, everything before it is silence. */
  void accept(long frame, ComplexBuffer frameChips) {
    long start = frame * frameChips.length();
    if (start != end) {
      Arrays.fill(chips, 0);
      Arrays.fill(loud, false);
    }
    for (int from = 0; from < frameChips.length(); from += RUN) {
      int run = runOf(start + from);
      boolean wasLoud = loud[run];
      loud[run] = !isSilent(frameChips.re(), from) || !isSilent(frameChips.im(), from);
      if (wasLoud || loud[run]) {
        store(frameChips, from, run);
        if (run < REPEATED_RUNS) {
          store(frameChips, from, run + loud.length);
        }
      }
    }
    end = start + frameChips.length();
  }

  /** Real parts in the first half, and imaginary parts in the second. */
  float[] chips() {
    return chips;
  }

  /** Where in {@link #chips} the span from a chip starts, or -1 if the span is silent. */
  int find(long firstChip) {
    int length = loud.length * RUN;
    if (firstChip + Chunk.SPAN > end || firstChip < end - length) {
      throw new IllegalStateException(
          "chips of %s from %d are needed, but %d to %d are held"
              .formatted(transmitter, firstChip, end - length, end));
    }
    int start = Math.floorMod(firstChip, length);
    for (int run = start / RUN; run * RUN < start + Chunk.SPAN; run++) {
      if (loud[run < loud.length ? run : run - loud.length]) {
        return start;
      }
    }
    return -1;
  }

  private int runOf(long chip) {
    return Math.floorMod(chip / RUN, loud.length);
  }

  private void store(ComplexBuffer frameChips, int from, int run) {
    System.arraycopy(frameChips.re(), from, chips, run * RUN, RUN);
    System.arraycopy(frameChips.im(), from, chips, run * RUN + chips.length / 2, RUN);
  }

  private static boolean isSilent(float[] values, int from) {
    return Arrays.equals(values, from, from + RUN, SILENCE, 0, RUN);
  }
}
