package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ChipKernelTest {
  private final ChipKernel scalar = new ScalarChipKernel();
  private final ChipKernel vector = new VectorChipKernel();

  @Test
  void transformOfAnImpulseIsAHadamardRow() {
    for (int row = 0; row < 16; row++) {
      float[] values = new float[16];
      values[row] = 1;
      scalar.hadamard16(values, new float[16], 0, 16);
      for (int i = 0; i < 16; i++) {
        assertThat(values[i]).isEqualTo(Integer.bitCount(row & i) % 2 == 0 ? 1f : -1f);
      }
    }
  }

  @Property(seed = "1", tries = 200)
  void vectorKernelGivesTheScalarBits(
      @ForAll long seed,
      @ForAll @IntRange(max = 37) int start,
      @ForAll @IntRange(max = 150) int count) {
    assertThat(run(vector, seed, start, count)).isDeepEqualTo(run(scalar, seed, start, count));
  }

  private static float[][] run(ChipKernel kernel, long seed, int start, int count) {
    Random random = new Random(seed);
    float[][] x = new float[5][2500];
    for (float[] row : x) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    kernel.mapQpsk16(random.ints(160).toArray(), x[3], x[4], start, count);
    kernel.hadamard16(x[0], x[1], start, count / 16 * 16);
    kernel.multiply(x[0], x[1], start, count, x[2], x[3]);
    kernel.addScaled(x[0], start, 0.3f, x[2], 3, count);
    kernel.addTurned(x[0], x[1], start, 0.3f, -0.7f, x[3], x[4], 2, count);
    return x;
  }
}
