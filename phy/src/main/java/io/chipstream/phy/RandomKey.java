package io.chipstream.phy;

/**
 * Names an endless table of random numbers. An entry depends on the key and its index alone, so it
 * is the same in any order of reading, on any subtask and after any restart.
 */
public record RandomKey(long value) {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  /** The root of a scenario's keys. */
  public static RandomKey ofSeed(long seed) {
    return new RandomKey(mix(seed + GOLDEN_GAMMA));
  }

  /** An independent key for the part numbered {@code part}. */
  public RandomKey with(long part) {
    return new RandomKey(mix(~value ^ mix(part + GOLDEN_GAMMA)));
  }

  /** An independent key for the part named {@code part}. */
  public RandomKey with(String part) {
    RandomKey key = with(part.length());
    for (int i = 0; i < part.length(); i++) {
      key = key.with(part.charAt(i));
    }
    return key;
  }

  /** Returns 64 uniform bits. */
  public long bitsAt(long index) {
    return mix(value + (index + 1) * GOLDEN_GAMMA);
  }

  /** Returns a uniform value in [0, 1). */
  public double uniformAt(long index) {
    return (bitsAt(index) >>> 11) * 0x1p-53;
  }

  /** SplitMix64's output function (Steele, Lea and Flood, 2014). */
  private static long mix(long x) {
    x = (x ^ (x >>> 30)) * 0xBF58476D1CE4E5B9L;
    x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
    return x ^ (x >>> 31);
  }
}
