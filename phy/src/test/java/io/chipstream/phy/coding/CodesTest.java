package io.chipstream.phy.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodesTest {
  @Provide
  Arbitrary<Integer> crcSizes() {
    return Arbitraries.of(8, 12, 16, 24);
  }

  @Property(seed = "1", tries = 200)
  void aCrcFindsEveryBurstOfErrorsUpToItsLength(@ForAll("crcSizes") int size, @ForAll long seed) {
    Random random = new Random(seed);
    int count = size + random.nextInt(300);
    byte[] block = Bits.random(random, count + size);
    Crc.attach(block, 0, count, size);
    assertThat(Crc.holds(block, 0, count, size)).isTrue();
    int start = random.nextInt(count - size + 1);
    for (int i = 0; i < size; i++) {
      block[start + i] ^= (byte) (i == 0 ? 1 : random.nextInt(2));
    }
    assertThat(Crc.holds(block, 0, count, size)).isFalse();
  }

  @Test
  void theTurboInterleaverIsAPermutationAtEveryLength() {
    for (int bits = TurboCode.SHORTEST_BLOCK; bits <= TurboCode.LONGEST_BLOCK; bits++) {
      BitSet seen = new BitSet();
      int[] order = TurboInterleaver.of(bits);
      Arrays.stream(order).forEach(seen::set);
      assertThat(order.length).isEqualTo(bits);
      assertThat(seen.nextClearBit(0)).isEqualTo(bits);
    }
  }

  /** The free distances are 12 and 18. */
  @Property(seed = "2", tries = 100)
  void viterbiCorrectsUpToHalfTheFreeDistance(
      @ForAll ConvolutionalCode code,
      @ForAll @IntRange(min = 1, max = 504) int count,
      @ForAll long seed) {
    Random random = new Random(seed);
    byte[] bits = Bits.random(random, count);
    byte[] word = code.encode(bits);
    int start = random.nextInt(word.length - 17);
    for (int error = 0; error < (code == ConvolutionalCode.HALF ? 5 : 8); error++) {
      word[start + random.nextInt(18)] ^= 1;
    }
    assertThat(ViterbiDecoder.decode(code, Bits.soft(word))).isEqualTo(bits);
  }

  @Property(seed = "3", tries = 40)
  void theTurboDecoderCorrectsNoiseAtAnyLengthAndScale(
      @ForAll @IntRange(min = 40, max = 5114) int count, @ForAll long seed) {
    Random random = new Random(seed);
    byte[] bits = Bits.random(random, count);
    float[] soft = Bits.noisy(new TurboCode(count).encode(bits), count, 5, random);
    int exponent = random.nextInt(60) - 30;
    for (int i = 0; i < soft.length; i++) {
      soft[i] = Math.scalb(soft[i], exponent);
    }
    assertThat(new TurboDecoder(count).decode(soft, 4)).isEqualTo(bits);
  }

  @Test
  void theLongestTurboBlockGetsThroughAtSevenTenthsOfADecibel() {
    Random random = new Random(4);
    TurboCode code = new TurboCode(5114);
    TurboDecoder decoder = new TurboDecoder(5114);
    int errors = 0;
    for (int block = 0; block < 50; block++) {
      byte[] bits = Bits.random(random, 5114);
      float[] soft = Bits.noisy(code.encode(bits), 5114, 0.7, random);
      errors += Arrays.equals(decoder.decode(soft, 8), bits) ? 0 : 1;
    }
    assertThat(errors).isLessThanOrEqualTo(2);
  }

  @Test
  void theTurboDecoderStopsAtTheFirstBitsThatAreAccepted() {
    Random random = new Random(5);
    byte[] bits = Bits.random(random, 1000);
    float[] soft = Bits.noisy(new TurboCode(1000).encode(bits), 1000, 1.2, random);
    TurboDecoder decoder = new TurboDecoder(1000);
    List<byte[]> asked = new ArrayList<>();

    byte[] decoded =
        decoder.decode(soft, 8, tried -> asked.add(tried) && Arrays.equals(tried, bits));

    assertThat(decoded).isEqualTo(bits);
    assertThat(asked).hasSizeBetween(2, 6);
    for (int i = 0; i < asked.size(); i++) {
      assertThat(asked.get(i)).isEqualTo(decoder.decode(soft, i + 1));
    }
    assertThat(decoder.decode(soft, 1, tried -> false)).isEqualTo(asked.get(0)).isNotEqualTo(bits);
  }

  /** Short blocks can be decoded by trying every one. */
  @Property(seed = "6", tries = 60)
  void viterbiFindsTheLikeliestBlockInNoise(
      @ForAll ConvolutionalCode code,
      @ForAll @IntRange(min = 1, max = 10) int count,
      @ForAll long seed) {
    Random random = new Random(seed);
    float[] soft = Bits.noisy(code.encode(Bits.random(random, count)), count, -6, random);
    double best = Double.NEGATIVE_INFINITY;
    for (int block = 0; block < 1 << count; block++) {
      byte[] bits = new byte[count];
      for (int i = 0; i < count; i++) {
        bits[i] = (byte) (block >> i & 1);
      }
      best = Math.max(best, likeness(code.encode(bits), soft));
    }
    assertThat(likeness(code.encode(ViterbiDecoder.decode(code, soft)), soft)).isEqualTo(best);
  }

  private static double likeness(byte[] word, float[] soft) {
    return IntStream.range(0, word.length).mapToDouble(i -> (1 - 2 * word[i]) * soft[i]).sum();
  }

  @Test
  void silenceDoesNotDecodeToTheBlockOfZerosWhoseCrcHolds() {
    byte[] turbo = new TurboDecoder(100).decode(new float[312], 8);
    byte[] viterbi = ViterbiDecoder.decode(ConvolutionalCode.HALF, new float[216]);
    assertThat(Crc.holds(turbo, 0, 84, 16)).isFalse();
    assertThat(Crc.holds(viterbi, 0, 84, 16)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "8, 4", "16, 8", "32, 12"})
  void tfciWordsKeepTheirMinimumDistance(int wordBits, int distance) {
    int least =
        IntStream.range(1, TfciCode.values(wordBits))
            .map(v -> IntStream.range(0, wordBits).map(i -> TfciCode.bit(wordBits, v, i)).sum())
            .min()
            .orElseThrow();
    assertThat(least).isEqualTo(distance);
  }
}
