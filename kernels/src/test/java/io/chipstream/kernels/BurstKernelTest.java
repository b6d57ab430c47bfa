package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BurstKernelTest {
  private static float[] values(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static Object[] useAll(BurstKernel kernel, int count) {
    Random random = new Random(count);
    float[] a = values(random, count + 20);
    float[] b = values(random, count + 20);
    float[] re = values(random, count + 5);
    float[] im = values(random, count + 5);
    kernel.filter(a, b, 2, new int[] {7, -1, 0}, values(random, 3), re, im, 3, count);
    kernel.addScaled(re, im, 1, a, b, 4, count, 0.3f, -1.7f);
    kernel.despread(re, im, a, b);

    double[] moments = new double[3];
    kernel.moments(re, im, 4, count, moments);

    return new Object[] {re, im, moments};
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 31, 32, 33, 144, 517})
  void theVectorKernelGivesTheScalarKernelsBits(int count) {
    assertThat(useAll(new VectorBurstKernel(), count))
        .isEqualTo(useAll(new ScalarBurstKernel(), count));
  }
}
