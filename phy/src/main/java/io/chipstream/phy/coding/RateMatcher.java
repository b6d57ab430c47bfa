package io.chipstream.phy.coding;

import io.chipstream.phy.coding.TransportChannel.Coding;
import java.util.Arrays;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Punctures or repeats one transport channel's bits of one frame (TS 25.222, 4.2.7). The pattern is
 * that of TS 25.212, which is believed to be the same.
 *
 * @param place n, the frame's place in its TTI
 * @param bits N, the bits before
 * @param matchedBits the bits after
 */
record RateMatcher(Coding coding, int ttiFrames, int place, int bits, int matchedBits) {

  /** Whether there are bits enough that may be punctured: of a turbo code, only the parity. */
  static boolean possible(Coding coding, int bits, int matchedBits) {
    return coding != Coding.TURBO || bits - matchedBits <= 2 * (bits / 3);
  }

  /** For each bit sent, its place among the TTI's coded bits, ahead of the first interleaver. */
  int[] sources() {
    int[] copies = new int[bits];
    Arrays.fill(copies, 1);
    int change = matchedBits - bits;
    if (coding == Coding.TURBO && change < 0) {
      punctureParity(copies, 2, -Math.floorDiv(change, 2));
      punctureParity(copies, 3, -change / 2);
    } else if (change != 0) {
      matchEvenly(copies, change);
    }
    int[] sources = new int[matchedBits];
    int column = column();
    for (int bit = 0, next = 0; bit < bits; next += copies[bit++]) {
      Arrays.fill(sources, next, next + copies[bit], bit * ttiFrames + column);
    }
    return sources;
  }

  private void matchEvenly(int[] copies, int change) {
    int rest = Math.floorMod(change, bits);
    int divisor = rest != 0 && 2 * rest <= bits ? rest : rest - bits;
    int whole = -Math.floorDiv(-bits, divisor);
    double q = whole + stagger(whole);
    long[] shifts = new long[ttiFrames];
    for (int x = 0; x < ttiFrames; x++) {
      int v = (int) Math.abs(Math.floor(x * q));
      shifts[v % ttiFrames] = v / ttiFrames;
    }
    long minus = 2L * Math.abs(change);
    long initial = (shifts[column()] * minus + 1) % (2L * bits);
    new Pattern(initial, 2L * bits, minus).apply(copies, 0, 1, bits, Integer.signum(change));
  }

  /** Drops {@code count} bits of the first parity stream (2) or the second (3). */
  private void punctureParity(int[] copies, int stream, int count) {
    if (count == 0) {
      return;
    }
    int length = bits / 3;
    long a = stream == 2 ? 2 : 1;
    long initial =
        (a * parityShifts(stream, length / count)[column()] * count + length) % (a * length);
    boolean swapped = ttiFrames == 2 || ttiFrames == 8;
    int alpha = swapped ? 4 - stream : stream - 1;
    new Pattern(initial == 0 ? a * length : initial, a * length, a * count)
        .apply(copies, (alpha + place) % 3, 3, length, -1);
  }

  private int[] parityShifts(int stream, int spacing) {
    int[] shifts = new int[ttiFrames];
    double q = spacing - stagger(spacing);
    for (int x = 0; x < ttiFrames; x++) {
      if (spacing <= 2) {
        shifts[(3 * x + stream - 1) % ttiFrames] = x % 2;
      } else {
        int v = (int) Math.ceil(x * q);
        shifts[(3 * (v % ttiFrames) + stream - 1) % ttiFrames] = v / ttiFrames;
      }
    }
    return shifts;
  }

  /** The fraction that keeps an even spacing from meeting one column again and again. */
  private double stagger(int spacing) {
    return spacing % 2 == 0 ? (double) ArithmeticUtils.gcd(spacing, ttiFrames) / ttiFrames : 0;
  }

  private int column() {
    return FirstInterleaver.column(ttiFrames, place);
  }

  /** The standard's eini, eplus and eminus. */
  record Pattern(long initial, long plus, long minus) {
    void apply(int[] copies, int first, int stride, int count, int change) {
      long error = initial;
      for (int k = 0; k < count; k++) {
        for (error -= minus; error <= 0; error += plus) {
          copies[first + k * stride] += change;
        }
      }
    }
  }
}
