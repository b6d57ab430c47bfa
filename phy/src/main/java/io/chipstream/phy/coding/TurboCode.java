package io.chipstream.phy.coding;

/** The turbo code for blocks of one length (TS 25.222, 4.2.3.2). Each byte holds one bit. */
public final class TurboCode {
  public static final int SHORTEST_BLOCK = 40;
  public static final int LONGEST_BLOCK = 5114;

  /** The steps that bring one constituent encoder back to state 0. */
  static final int TAIL_STEPS = 3;

  private final int[] interleaver;

  /** Makes the code for blocks of {@code bits} bits, 40 to 5114. */
  public TurboCode(int bits) {
    interleaver = TurboInterleaver.of(bits);
  }

  public static int codedBits(int bits) {
    return 3 * bits + 4 * TAIL_STEPS;
  }

  public byte[] encode(byte[] bits) {
    byte[] coded = new byte[codedBits(bits.length)];
    int first = 0;
    int second = 0;
    for (int i = 0; i < bits.length; i++) {
      coded[3 * i] = bits[i];
      first = step(first, bits[i], coded, 3 * i + 1);
      second = step(second, bits[interleaver[i]], coded, 3 * i + 2);
    }
    terminate(first, coded, 3 * bits.length);
    terminate(second, coded, 3 * bits.length + 2 * TAIL_STEPS);
    return coded;
  }

  /** Writes one parity bit and returns the next state, which has s1 in bit 2 and s3 in bit 0. */
  private static int step(int state, int bit, byte[] coded, int place) {
    int fedBack = bit ^ feedback(state);
    coded[place] = (byte) ((fedBack ^ (state >> 2) ^ state) & 1);
    return fedBack << 2 | state >> 1;
  }

  private static int feedback(int state) {
    return ((state >> 1) ^ state) & 1;
  }

  private static void terminate(int lastState, byte[] coded, int start) {
    int state = lastState;
    for (int place = start; place < start + 2 * TAIL_STEPS; place += 2) {
      coded[place] = (byte) feedback(state);
      state = step(state, coded[place], coded, place + 1);
    }
  }
}
