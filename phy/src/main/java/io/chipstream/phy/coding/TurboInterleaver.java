package io.chipstream.phy.coding;

import java.util.Arrays;
import org.apache.commons.math3.primes.Primes;
import org.apache.commons.math3.util.ArithmeticUtils;

/** The turbo code's internal interleaver (TS 25.222, 4.2.3.2.3). */
final class TurboInterleaver {
  private static final int[] USUAL_ROWS = {
    19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 10, 8, 13, 17, 3, 1, 16, 6, 15, 11
  };
  private static final int[] SPECIAL_ROWS = {
    19, 9, 14, 4, 0, 2, 5, 7, 12, 18, 16, 13, 17, 15, 3, 1, 6, 11, 8, 10
  };

  private final int bits;
  private final int rows;
  private final int prime;
  private final int columns;

  private TurboInterleaver(int bits) {
    this.bits = bits;
    boolean fixedPrime = bits >= 481 && bits <= 530;
    rows = bits <= 159 ? 5 : bits <= 200 || fixedPrime ? 10 : 20;
    int leastColumns = (bits + rows - 1) / rows;
    prime = fixedPrime ? 53 : Primes.nextPrime(Math.max(7, leastColumns - 1));
    columns = fixedPrime ? prime : Math.max(prime - 1, leastColumns);
  }

  /** For each output bit, the input bit that it is. */
  static int[] of(int bits) {
    if (bits < TurboCode.SHORTEST_BLOCK || bits > TurboCode.LONGEST_BLOCK) {
      throw new IllegalArgumentException("a turbo code block has 40 to 5114 bits, not " + bits);
    }
    return new TurboInterleaver(bits).read();
  }

  private int[] read() {
    int[] powers = powersOfLeastPrimitiveRoot();
    int[] sources = new int[rows * columns];
    int step = 1;
    for (int i = 0; i < rows; i++, step = nextStep(step)) {
      int row = row(i);
      int[] order = columnOrder(row, step, powers);
      for (int j = 0; j < columns; j++) {
        sources[j * rows + i] = row * columns + order[j];
      }
    }
    return Arrays.stream(sources).filter(source -> source < bits).toArray();
  }

  /** T(i). */
  private int row(int i) {
    if (rows < USUAL_ROWS.length) {
      return rows - 1 - i;
    }
    boolean special = (bits >= 2281 && bits <= 2480) || (bits >= 3161 && bits <= 3210);
    return (special ? SPECIAL_ROWS : USUAL_ROWS)[i];
  }

  /** q(i + 1), given q(i). */
  private int nextStep(int step) {
    int next = Primes.nextPrime(Math.max(7, step + 1));
    return ArithmeticUtils.gcd(next, prime - 1) == 1 ? next : nextStep(next);
  }

  /** U, of which the first {@link #columns} entries count. */
  private int[] columnOrder(int row, int step, int[] powers) {
    int[] order = new int[prime + 1];
    for (int j = 0; j < prime - 1; j++) {
      order[j] = powers[j * step % (prime - 1)] - (columns == prime - 1 ? 1 : 0);
    }
    order[prime] = prime;
    if (columns == prime + 1 && bits == rows * columns && row == rows - 1) {
      order[prime] = order[0];
      order[0] = prime;
    }
    return order;
  }

  private int[] powersOfLeastPrimitiveRoot() {
    int[] powers = new int[prime - 1];
    for (int root = 2; ; root++) {
      int order = 0;
      int power = 1;
      do {
        powers[order++] = power;
        power = power * root % prime;
      } while (power != 1);
      if (order == powers.length) {
        return powers;
      }
    }
  }
}
