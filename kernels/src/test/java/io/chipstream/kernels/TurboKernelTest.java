package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TurboKernelTest {
  @Property(seed = "1", tries = 50)
  void theVectorKernelGivesTheScalarKernelsBits(
      @ForAll @IntRange(min = 1, max = 70) int steps,
      @ForAll @IntRange(min = 1, max = 16) int windows,
      @ForAll long seed) {
    assertThat(pass(new VectorTurboKernel(), steps, windows, seed))
        .isEqualTo(pass(new ScalarTurboKernel(), steps, windows, seed));
  }

  private static int[] pass(TurboKernel kernel, int steps, int windows, long seed) {
    Random random = new Random(seed);
    int[] inputs = random.ints((long) steps * TurboKernel.WINDOWS, -999, 999).toArray();
    int[] parity = random.ints(inputs.length, -999, 999).toArray();
    int[] alpha = random.ints((steps + 1L) * TurboKernel.STEP, -999, 999).toArray();
    int[] beta = random.ints(alpha.length, -999, 999).toArray();
    int[] out = new int[inputs.length];
    kernel.forward(inputs, parity, steps, windows, alpha);
    kernel.backward(inputs, parity, steps, windows, beta);
    kernel.extrinsic(parity, alpha, beta, steps, windows, out);
    int[] tempered = new int[out.length];
    kernel.temper(out, 500, tempered);
    return IntStream.range(0, out.length)
        .filter(i -> i % TurboKernel.WINDOWS < windows)
        .flatMap(i -> IntStream.of(out[i], tempered[i]))
        .toArray();
  }
}
