package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;

/**
 * The latest chips of one transmitter, in a ring from which any {@link Chunk#SPAN} reads whole.
 *
 * <p>The ring is cut into pages of the size that {@link FadingTaps} asks of a source. Each ends
 * with a copy of the next one's start.
 *
 * <p>One thread may accept a frame while others read the chips that it leaves in place.
 */
final class ChipHistory {
  /** Silence is noted for runs of this many chips. It divides every frame, and is whole blocks. */
  static final int RUN = 320;

  private static final int RUN_BLOCKS = RUN / FadingTaps.BLOCK;
  private static final int REPEATED_RUNS = Chunk.SPAN / RUN + 1;
  private static final int PAGE_RUNS = FadingTaps.PLANE / RUN - REPEATED_RUNS;
  private static final int PAGE_CHIPS = PAGE_RUNS * RUN;
  private static final float[] SILENCE = new float[RUN];

  private final String transmitter;
  private float[][] pages;

  /** For each page, a bit for each run that is not silent. */
  private long[] loud;

  private volatile long end;

  /** The latest chip, up to {@link #end}, whose place is the ring's first. */
  private volatile long lap;

  /** Keeps at least {@code length} chips, which is more than a span. */
  ChipHistory(String transmitter, int length) {
    this.transmitter = transmitter;
    this.pages = new float[length / PAGE_CHIPS + 1][2 * FadingTaps.PLANE];
    this.loud = new long[pages.length];
  }

  /** Takes a frame. If it does not follow the last one, everything before it is silence. */
  void accept(long frame, ComplexBuffer frameChips) {
    long start = frame * frameChips.length();
    if (start != end) {
      Arrays.stream(pages).forEach(page -> Arrays.fill(page, 0));
      Arrays.fill(loud, 0);
    }
    for (int from = 0; from < frameChips.length(); ) {
      int at = Math.floorMod(start + from, pages.length * PAGE_CHIPS);
      int page = at / PAGE_CHIPS;
      int run = at % PAGE_CHIPS / RUN;
      int runs = Math.min(PAGE_RUNS - run, (frameChips.length() - from) / RUN);
      long loudRuns = loudRuns(frameChips, from, runs);
      store(frameChips, from, loudRuns, page, run, runs);
      if (run < REPEATED_RUNS) {
        int before = Math.floorMod(page - 1, pages.length);
        int repeated = Math.min(runs, REPEATED_RUNS - run);
        store(frameChips, from, loudRuns & ones(repeated), before, PAGE_RUNS + run, repeated);
      }
      from += runs * RUN;
    }
    end = start + frameChips.length();
    lap = end - Math.floorMod(end, length());
  }

  /** Keeps at least {@code length} chips from now on. */
  void growTo(int length) {
    if (length >= length()) {
      ChipHistory longer = new ChipHistory(transmitter, length);
      ComplexBuffer run = new ComplexBuffer(RUN);
      for (long number = firstRun(); number < endRun(); number++) {
        copyRun(number, run);
        longer.accept(number, run);
      }
      pages = longer.pages;
      loud = longer.loud;
      lap = longer.lap;
    }
  }

  int length() {
    return pages.length * PAGE_CHIPS;
  }

  /** The number of the oldest run that it holds. */
  long firstRun() {
    return (end - length()) / RUN;
  }

  long endRun() {
    return end / RUN;
  }

  void copyRun(long number, ComplexBuffer out) {
    copyAt(Math.floorMod(number * RUN, length()), out);
  }

  /** Makes a ring of one page hold some runs from a chip, and nothing else that may be read. */
  void hold(long firstChip, ComplexBuffer chips, long loudRuns, int runs) {
    store(chips, 0, loudRuns, 0, 0, runs);
    end = firstChip + PAGE_CHIPS;
    lap = end;
  }

  /** Where in the ring the span from a chip starts. */
  int find(long firstChip) {
    int length = pages.length * PAGE_CHIPS;
    if (firstChip + Chunk.SPAN > end || firstChip < end - length) {
      throw new IllegalStateException(
          "chips of %s from %d are needed, but %d to %d are held"
              .formatted(transmitter, firstChip, end - length, end));
    }
    int place = (int) (firstChip - lap);
    return place < 0 ? place + length : place;
  }

  /** Fills {@code out}, which is no longer than a span, with the chips from one on. */
  void copy(long firstChip, ComplexBuffer out) {
    copyAt(find(firstChip), out);
  }

  private void copyAt(int start, ComplexBuffer out) {
    float[] page = pages[start / PAGE_CHIPS];
    System.arraycopy(page, start % PAGE_CHIPS, out.re(), 0, out.length());
    System.arraycopy(page, start % PAGE_CHIPS + FadingTaps.PLANE, out.im(), 0, out.length());
  }

  /** A bit for each block of the span that {@link #find} found, unless it is known to be silent. */
  long loudBlocks(int start) {
    int inRun = start % RUN;
    long spanRuns = ones((inRun + Chunk.SPAN - 1) / RUN + 1);
    long runs = loud[start / PAGE_CHIPS] >>> (start % PAGE_CHIPS / RUN) & spanRuns;
    if (runs == spanRuns) {
      return ones(Chunk.BLOCKS);
    }
    // A run reaches into one more block, unless it starts with one.
    int straddles = inRun % FadingTaps.BLOCK == 0 ? 0 : 1;
    long blocks = 0;
    for (; runs != 0; runs &= runs - 1) {
      blocks |= ones(RUN_BLOCKS + straddles) << (RUN_BLOCKS * Long.numberOfTrailingZeros(runs));
    }
    return blocks >>> (inRun / FadingTaps.BLOCK + straddles) & ones(Chunk.BLOCKS);
  }

  /** Adds a tap on the span that {@link #find} found, and returns the row of its gains. */
  int addTap(FadingTaps taps, int start) {
    return taps.add(pages[start / PAGE_CHIPS], start % PAGE_CHIPS);
  }

  /** Copies each stretch of runs that are loud now or were before, as one piece. */
  private void store(ComplexBuffer chips, int from, long loudRuns, int page, int run, int runs) {
    long changed = (loud[page] >>> run & ones(runs)) | loudRuns;
    loud[page] = (loud[page] & ~(ones(runs) << run)) | loudRuns << run;
    while (changed != 0) {
      int first = Long.numberOfTrailingZeros(changed);
      int count = Long.numberOfTrailingZeros(~(changed >>> first));
      int to = (run + first) * RUN;
      System.arraycopy(chips.re(), from + first * RUN, pages[page], to, count * RUN);
      System.arraycopy(
          chips.im(), from + first * RUN, pages[page], to + FadingTaps.PLANE, count * RUN);
      changed &= ~ones(first + count);
    }
  }

  private static long loudRuns(ComplexBuffer chips, int from, int runs) {
    long loudRuns = 0;
    for (int run = 0; run < runs; run++) {
      if (isLoud(chips, from + run * RUN)) {
        loudRuns |= 1L << run;
      }
    }
    return loudRuns;
  }

  /** Whether the run from a chip is not silent. */
  static boolean isLoud(ComplexBuffer chips, int from) {
    return !isSilent(chips.re(), from) || !isSilent(chips.im(), from);
  }

  private static boolean isSilent(float[] values, int from) {
    return values[from] == 0 && Arrays.equals(values, from, from + RUN, SILENCE, 0, RUN);
  }

  private static long ones(int count) {
    return (1L << count) - 1;
  }
}
