package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;

/**
 * The latest chips of one transmitter, in a ring from which any {@link Chunk#SPAN} reads whole.
 *
 * <p>The ring is cut into pages of the size that {@link FadingTaps} asks of a source. Each ends
 * with a copy of the next one's start.
 */
final class ChipHistory {
  /** Silence is noted for runs of this many chips. It divides every frame. */
  private static final int RUN = 320;

  private static final int REPEATED_RUNS = Chunk.SPAN / RUN + 1;
  private static final int MOST_PAGE_RUNS = FadingTaps.PLANE / RUN - REPEATED_RUNS;
  private static final float[] SILENCE = new float[RUN];

  private final String transmitter;
  private final float[][] pages;
  private final int pageRuns;
  private final boolean[] loud;
  private long end;

  /** Keeps at least {@code length} chips, which is more than a span. */
  ChipHistory(String transmitter, int length) {
    int runs = length / RUN + 1;
    this.transmitter = transmitter;
    this.pages = new float[(runs - 1) / MOST_PAGE_RUNS + 1][2 * FadingTaps.PLANE];
    this.pageRuns = (runs - 1) / pages.length + 1;
    this.loud = new boolean[pages.length * pageRuns];
  }

  /** Takes a frame. If it does not follow the last one, everything before it is silence. */
  void accept(long frame, ComplexBuffer frameChips) {
    long start = frame * frameChips.length();
    if (start != end) {
      Arrays.stream(pages).forEach(page -> Arrays.fill(page, 0));
      Arrays.fill(loud, false);
    }
    for (int from = 0; from < frameChips.length(); from += RUN) {
      int run = Math.floorMod((start + from) / RUN, loud.length);
      boolean wasLoud = loud[run];
      loud[run] = !isSilent(frameChips.re(), from) || !isSilent(frameChips.im(), from);
      if (wasLoud || loud[run]) {
        int page = run / pageRuns;
        int inPage = run % pageRuns;
        store(frameChips, from, pages[page], inPage);
        if (inPage < REPEATED_RUNS) {
          store(frameChips, from, pages[Math.floorMod(page - 1, pages.length)], pageRuns + inPage);
        }
      }
    }
    end = start + frameChips.length();
  }

  /** Where in the ring the span from a chip starts, or -1 if the span is silent. */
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

  /** Adds a tap on the span that {@link #find} found, and returns the row of its gains. */
  int addTap(FadingTaps taps, int start) {
    int pageChips = pageRuns * RUN;
    return taps.add(pages[start / pageChips], start % pageChips);
  }

  private static void store(ComplexBuffer frameChips, int from, float[] page, int run) {
    System.arraycopy(frameChips.re(), from, page, run * RUN, RUN);
    System.arraycopy(frameChips.im(), from, page, run * RUN + FadingTaps.PLANE, RUN);
  }

  private static boolean isSilent(float[] values, int from) {
    return Arrays.equals(values, from, from + RUN, SILENCE, 0, RUN);
  }
}
