package io.chipstream.phy.coding;

/** The cyclic redundancy check of a transport block (TS 25.222, 4.2.1). */
final class Crc {
  private Crc() {}

  /** Writes the {@code size} parity bits of a run of {@code bits} straight after that run. */
  static void attach(byte[] bits, int start, int count, int size) {
    int remainder = remainder(bits, start, count, size);
    for (int i = 0; i < size; i++) {
      bits[start + count + i] = (byte) (remainder >> i & 1);
    }
  }

  /** Whether a run of {@code bits} is followed by its own parity. */
  static boolean holds(byte[] bits, int start, int count, int size) {
    int remainder = remainder(bits, start, count, size);
    for (int i = 0; i < size; i++) {
      remainder ^= bits[start + count + i] << i;
    }
    return remainder == 0;
  }

  private static int remainder(byte[] bits, int start, int count, int size) {
    if (size == 0) {
      return 0;
    }
    int polynomial = polynomial(size);
    int register = 0;
    for (int i = start; i < start + count; i++) {
      register = (register << 1) ^ (bits[i] << size);
      register ^= polynomial & -(register >> size);
    }
    return register;
  }

  private static int polynomial(int size) {
    return switch (size) {
      case 24 -> 0x1800063;
      case 16 -> 0x11021;
      case 12 -> 0x180F;
      case 8 -> 0x19B;
      default -> throw new IllegalArgumentException("no CRC has " + size + " bits");
    };
  }
}
