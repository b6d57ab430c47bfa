package io.chipstream.kernels;

import static io.chipstream.kernels.ViterbiKernel.SIDE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ViterbiKernelTest {
  @Property(seed = "1", tries = 50)
  void theVectorKernelGivesTheScalarKernelsBits(
      @ForAll @IntRange(min = 1, max = ViterbiKernel.STEPS) int steps, @ForAll long seed) {
    assertThat(advance(new VectorViterbiKernel(), steps, seed))
        .isEqualTo(advance(new ScalarViterbiKernel(), steps, seed));
  }

  /** The values are so few that ties are common. */
  private static int[] advance(ViterbiKernel kernel, int steps, long seed) {
    Random random = new Random(seed);
    int[] levels = random.ints(18, -9, 9).map(level -> level * SIDE).toArray();
    int[] rows = random.ints(64, 0, 8).toArray();
    int[] columns = random.ints(64, 0, 8).toArray();
    int[] metrics = random.ints(300, -20, 20).map(metric -> metric * SIDE).toArray();
    kernel.advance(levels, 2, steps, rows, columns, metrics, 7);
    return metrics;
  }
}
