package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScanKernelTest {
  private final ScanKernel scalar = new ScalarScanKernel();
  private final ScanKernel vector = new VectorScanKernel();

  private static float[] values(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  /** Every step from chips to products, and all that each step writes. */
  private static Object[] scan(ScanKernel kernel, int lags, int pieces) {
    Random random = new Random(lags);
    int chips = lags + 16;
    float[] gains = values(random, chips / ScanKernel.BLOCK);
    gains[0] *= 500;
    float[] powers = new float[chips];
    int[] packed = new int[chips + 3];
    kernel.pack(values(random, chips), values(random, chips), gains, powers, packed, chips);
    int[] quads = new int[ScanKernel.QUAD_PATTERNS * chips];
    kernel.sumQuads(packed, quads, chips);
    int[] sums = new int[pieces * lags];
    for (int piece = 0; piece < pieces; piece++) {
      kernel.sumRuns(
          quads, random.ints(9, 0, quads.length - lags).toArray(), sums, piece * lags, lags);
    }
    float[] totals = values(random, 2 * pieces * (lags + 5));
    kernel.addProducts(sums, pieces, values(random, lags), totals, 3, lags + 5, lags);
    int signed = kernel.sumSigned(packed, random.ints(chips, -1, 2).toArray(), 16, lags);
    return new Object[] {powers, packed, quads, sums, totals, signed};
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 64, 80, 224})
  void theVectorKernelGivesTheScalarKernelsBits(int lags) {
    for (int pieces = 1; pieces <= 4; pieces++) {
      assertThat(scan(vector, lags, pieces)).isEqualTo(scan(scalar, lags, pieces));
    }
  }

  @Test
  void bothPartsSurviveTheirSum() {
    float[] re = new float[16];
    float[] im = new float[16];
    re[0] = -30_000.4f;
    im[0] = -20_000;
    re[1] = 2_000;
    im[1] = -12_000.6f;
    int[] packed = new int[19];
    int[] quads = new int[16 * ScanKernel.QUAD_PATTERNS];
    vector.pack(re, im, new float[] {1}, new float[16], packed, 16);
    vector.sumQuads(packed, quads, 16);
    assertThat(quads[0]).isEqualTo(-28_000 * 65_536 - 32_001);
    assertThat(quads[16]).isEqualTo(32_000 * 65_536 + 7_999);
  }

  @Test
  void findsTheFirstValueAboveAThresholdAnywhere() {
    for (int place = 0; place < 50; place++) {
      float[] values = new float[50];
      values[place] = 1;
      assertThat(vector.firstAbove(values, 3, 45, 0))
          .isEqualTo(place < 3 || place > 45 ? 45 : place);
      assertThat(vector.firstAbove(values, 3, 45, 1)).isEqualTo(45);
    }
  }
}
