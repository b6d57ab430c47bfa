package io.chipstream.phy.coding;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where a block's coded bits go in a sub-frame, for one redundancy version (TS 25.222, 4.5.4 to
 * 4.5.8). Bit k of the sub-frame is coded bit {@code sources[k]} plus {@code flips[k]}.
 */
record HarqRoute(int[] sources, byte[] flips) {
  private static final int STREAMS = 3;

  /** The digits s, r and b of each version with 16QAM (4.6.1.4). */
  private static final String[] QAM_VERSIONS = {
    "100", "000", "111", "011", "101", "102", "103", "110"
  };

  static HarqRoute of(HighSpeedPayload payload, PhysicalChannel physical, int version) {
    int width = physical.modulation().bits();
    int bits = physical.bitsPerFrame(FrameStructure.LOW_RATE) / 2;
    boolean qam = physical.modulation() == Modulation.QAM16;
    int s = qam ? QAM_VERSIONS[version].charAt(0) - '0' : 1 - version % 2;
    int r = qam ? QAM_VERSIONS[version].charAt(1) - '0' : version / 2;
    int b = qam ? QAM_VERSIONS[version].charAt(2) - '0' : 0;
    int[] collected =
        collect(secondMatching(firstMatching(payload), bits, s, r, qam ? 2 : 4), bits, width);
    byte[] scrambling = BitScrambler.sequence(bits);
    // Each bit pair of a symbol has an interleaver of its own.
    int[] interleaver = new int[bits / width * 2];
    SecondInterleaver.fill(interleaver, 0, interleaver.length);
    HarqRoute route = new HarqRoute(new int[bits], new byte[bits]);
    for (int k = 0; k < bits; k++) {
      int inSymbol = k % width;
      int pair = inSymbol / 2 ^ b % 2;
      int input = interleaver[k / width * 2 + inSymbol % 2];
      int from = input / 2 * width + 2 * pair + input % 2;
      int place = place(k, physical, bits);
      route.sources[place] = collected[from];
      route.flips[place] = (byte) (scrambling[from] ^ (b >= 2 && inSymbol >= 2 ? 1 : 0));
    }
    return route;
  }

  /** The coded bits of the systematic stream and the two parity streams that fit the buffer. */
  private static int[][] firstMatching(HighSpeedPayload payload) {
    int length = payload.codedBits() / STREAMS;
    int excess = Math.max(0, payload.codedBits() - payload.softBits());
    int[][] streams = new int[STREAMS][];
    for (int i = 0; i < STREAMS; i++) {
      int stream = i;
      int lost = i == 0 ? 0 : (excess + 2 - i) / 2;
      streams[i] =
          match(
              IntStream.range(0, length).map(k -> STREAMS * k + stream).toArray(),
              i,
              length - lost,
              length);
    }
    return streams;
  }

  private static int[][] secondMatching(int[][] streams, int bits, int s, int r, int versions) {
    int parity = streams[1].length + streams[2].length;
    boolean punctures = bits <= streams[0].length + parity;
    int systematic =
        punctures
            ? (s == 1 ? Math.min(streams[0].length, bits) : Math.max(bits - parity, 0))
            : (int)
                ((long) streams[0].length * bits / (streams[0].length + 2L * streams[1].length));
    int[] lengths = {systematic, (bits - systematic) / 2, (bits - systematic + 1) / 2};
    int[][] matched = new int[STREAMS][];
    for (int i = 0; i < STREAMS; i++) {
      long plus = weight(i) * streams[i].length;
      long shift = (2L * r + (punctures ? 0 : s)) * plus / (2L * versions);
      matched[i] =
          match(streams[i], i, lengths[i], Math.floorMod(streams[i].length - shift - 1, plus) + 1);
    }
    return matched;
  }

  /** The standard's a. */
  private static long weight(int stream) {
    return stream == 1 ? 2 : 1;
  }

  private static int[] match(int[] stream, int number, int length, long initial) {
    int[] copies = new int[stream.length];
    Arrays.fill(copies, 1);
    int change = length - stream.length;
    new RateMatcher.Pattern(
            initial, weight(number) * stream.length, weight(number) * Math.abs(change))
        .apply(copies, 0, 1, stream.length, Integer.signum(change));
    return IntStream.range(0, stream.length)
        .flatMap(k -> IntStream.range(0, copies[k]).map(copy -> stream[k]))
        .toArray();
  }

  /**
   * Systematic bits take each symbol's first places, and the parity streams take turns at the rest.
   */
  private static int[] collect(int[][] streams, int bits, int width) {
    int symbols = bits / width;
    int[] collected = new int[bits];
    int systematic = 0;
    int parity = 0;
    for (int k = 0; k < bits; k++) {
      if (k % width
          < streams[0].length / symbols + (k / width < streams[0].length % symbols ? 1 : 0)) {
        collected[k] = streams[0][systematic++];
      } else {
        collected[k] = streams[2 - parity % 2][parity / 2];
        parity++;
      }
    }
    return collected;
  }

  /**
   * A slot deals bits of QPSK, or symbols of 16QAM (recalled), to its codes. Every other code fills
   * from its end.
   */
  private static int place(int k, PhysicalChannel physical, int bits) {
    int codes = physical.codes().size();
    int slotBits = bits / physical.slots().size();
    int unit = physical.modulation() == Modulation.QAM16 ? 4 : 1;
    int units = slotBits / codes / unit;
    int dealt = k % slotBits / unit;
    int code = dealt % codes;
    int round = code % 2 == 0 ? dealt / codes : units - 1 - dealt / codes;
    return k - k % slotBits + (code * units + round) * unit + k % unit;
  }
}
