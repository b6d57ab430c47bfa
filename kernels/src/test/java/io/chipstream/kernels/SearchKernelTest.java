package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The vector kernel must give the scalar kernel's bits, at awkward lengths too. */
class SearchKernelTest {
  private final SearchKernel scalar = new ScalarSearchKernel();
  private final SearchKernel vector = new VectorSearchKernel();
  private final Random random = new Random(1);

  private float[] values(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private void assertSame(int length, BiConsumer<SearchKernel, float[]> call) {
    float[] expected = values(length);
    float[] actual = expected.clone();
    call.accept(scalar, expected);
    call.accept(vector, actual);
    assertThat(actual).containsExactly(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 33, 64, 65, 144, 517})
  void filterAndCorrelate(int count) {
    float[] a = values(count + 20);
    float[] b = values(count + 20);
    float[] taps = values(3);
    assertSame(
        count + 5, (kernel, out) -> kernel.filter(a, 2, new int[] {7, -1, 0}, taps, out, 3, count));
    assertSame(2, (kernel, out) -> kernel.correlate(a, b, 1, b, a, 6, count, out));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 16})
  void addPower(int parts) {
    int count = 3 * SearchKernel.RUN;
    float[] re = values(parts * count);
    float[] im = values(parts * count);
    float[] cos = values(parts);
    float[] sin = values(parts);
    float[] weights = values(count);
    assertSame(
        count + 5, (kernel, out) -> kernel.addPower(re, im, cos, sin, weights, out, 3, count));
  }
}
