package io.chipstream.phy.coding;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The iterative max-log-MAP decoder of {@link TurboCode}. One thread uses it. */
public final class TurboDecoder {
  /** Soft bits are scaled to this mean size. Max-log decoding does not depend on their scale. */
  private static final int MEAN_SOFT_BIT = 256;

  private final int[] interleaver;
  private final ConstituentDecoder first;
  private final ConstituentDecoder second;

  /** Where step i lies in either decoder. */
  private final int[] places;

  /** The same places as they lie in memory, which is the quickest order to write them in. */
  private final int[] placesInOrder;

  /** For each of those in the second decoder, where its bit lies in the first. */
  private final int[] firstPlaces;

  /** For each of those in the first decoder, where its bit lies in the second. */
  private final int[] secondPlaces;

  /** Makes the decoder for blocks of {@code bits} bits, 40 to 5114. */
  public TurboDecoder(int bits) {
    interleaver = TurboInterleaver.of(bits);
    first = new ConstituentDecoder(bits);
    second = new ConstituentDecoder(bits);
    places = IntStream.range(0, bits).map(first::place).toArray();
    placesInOrder = Arrays.stream(places).sorted().toArray();
    int[] inFirst = new int[placesInOrder[bits - 1] + 1];
    int[] inSecond = new int[inFirst.length];
    for (int i = 0; i < bits; i++) {
      inFirst[places[i]] = places[interleaver[i]];
      inSecond[places[interleaver[i]]] = places[i];
    }
    firstPlaces = Arrays.stream(placesInOrder).map(place -> inFirst[place]).toArray();
    secondPlaces = Arrays.stream(placesInOrder).map(place -> inSecond[place]).toArray();
  }

  /**
   * Runs exactly {@code iterations} passes of each constituent decoder.
   *
   * @param soft the code word's log-likelihood ratios in the order sent, positive for 0
   * @return one bit in each byte
   */
  public byte[] decode(float[] soft, int iterations) {
    receive(quantise(soft));
    for (int iteration = 0; iteration < iterations; iteration++) {
      iterate(iteration == 0);
    }
    return decide();
  }

  /**
   * The same, but stops after the first iteration whose bits are accepted, say by their CRC.
   *
   * @param accepts is not asked after the last iteration, and must not change the bits
   */
  public byte[] decode(float[] soft, int mostIterations, Predicate<byte[]> accepts) {
    receive(quantise(soft));
    for (int iteration = 0; iteration < mostIterations; iteration++) {
      iterate(iteration == 0);
      if (iteration + 1 < mostIterations) {
        byte[] bits = decide();
        if (accepts.test(bits)) {
          return bits;
        }
      }
    }
    return decide();
  }

  private void iterate(boolean isFirst) {
    if (!isFirst) {
      second.inform(secondPlaces, first, placesInOrder);
    }
    first.pass();
    first.inform(firstPlaces, second, placesInOrder);
    second.pass();
  }

  private byte[] decide() {
    byte[] bits = new byte[places.length];
    for (int i = 0; i < bits.length; i++) {
      bits[interleaver[i]] = second.decide(places[i]);
    }
    return bits;
  }

  private void receive(int[] soft) {
    int bits = places.length;
    for (int i = 0; i < bits; i++) {
      first.receive(places[i], soft[3 * i], soft[3 * i + 1]);
      second.receive(places[i], soft[3 * interleaver[i]], soft[3 * i + 2]);
    }
    int next = 3 * bits;
    for (ConstituentDecoder decoder : List.of(first, second)) {
      for (int step = bits; step < bits + TurboCode.TAIL_STEPS; step++, next += 2) {
        decoder.receive(decoder.place(step), soft[next], soft[next + 1]);
      }
      decoder.restart();
    }
  }

  private static int[] quantise(float[] soft) {
    double sum = 0;
    for (float value : soft) {
      sum += Math.abs(value);
    }
    double scale = sum > 0 ? MEAN_SOFT_BIT * soft.length / sum : 0;
    int limit = ConstituentDecoder.LARGEST_SOFT_BIT;
    int[] levels = new int[soft.length];
    for (int i = 0; i < soft.length; i++) {
      levels[i] = Math.max(-limit, Math.min(limit, (int) (soft[i] * scale)));
    }
    return levels;
  }
}
