package io.chipstream.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The radio channel's vector kernels against the scalar ones, at odd sizes and places. */
class RadioKernelsTest {
  @Property(seed = "1", tries = 100)
  void tapsSumAlike(
      @ForAll long seed,
      @ForAll @IntRange(max = FadingTaps.CAPACITY) int count,
      @ForAll @IntRange(max = 5) int blocks) {
    Function<LinkKernel, float[]> run =
        kernel -> {
          Random random = new Random(seed);
          FadingTaps taps = new FadingTaps();
          float[] source = gaussian(random, 2 * FadingTaps.PLANE);
          for (int tap = 0; tap < count; tap++) {
            int row = taps.add(source, random.nextInt(FadingTaps.PLANE - 320));
            System.arraycopy(
                gaussian(random, FadingTaps.ROW), 0, taps.gains(), row, FadingTaps.ROW);
          }
          float[] re = gaussian(random, 400);
          float[] im = gaussian(random, 400);
          kernel.addTaps(taps, re, im, random.nextInt(80), random.nextInt(1 << blocks));
          float[] moved = gaussian(random, blocks * FadingTaps.BLOCK + 9);
          kernel.moveWeighted(
              moved, 5, gaussian(random, FadingTaps.BLOCK), im, random.nextInt(80), blocks);
          return joined(joined(re, im), moved);
        };
    assertThat(run.apply(new VectorLinkKernel()))
        .containsExactly(run.apply(new ScalarLinkKernel()), within(1e-4f));
  }

  /** The odd sum may lie on the even one, overlap it or lie apart. */
  @Property(seed = "1", tries = 100)
  void pairsSumAsTheirTapsDoAlone(
      @ForAll long seed,
      @ForAll @IntRange(max = FadingTaps.CAPACITY / 2) int count,
      @ForAll @IntRange(max = 0b111) int blocks,
      @ForAll @IntRange(max = 200) int later) {
    Random random = new Random(seed);
    float[] source = gaussian(random, 2 * FadingTaps.PLANE);
    FadingTaps pairs = new FadingTaps();
    List<FadingTaps> alone = List.of(new FadingTaps(), new FadingTaps());
    for (int pair = 0; pair < count; pair++) {
      int start = random.nextInt(FadingTaps.PLANE - 320);
      for (FadingTaps taps : alone) {
        float[] gains = gaussian(random, FadingTaps.ROW);
        System.arraycopy(gains, 0, taps.gains(), taps.add(source, start), gains.length);
        System.arraycopy(gains, 0, pairs.gains(), pairs.add(source, start), gains.length);
      }
    }
    float[] re = gaussian(random, 400);
    float[] im = gaussian(random, 400);
    List<float[]> sums = new ArrayList<>();
    for (LinkKernel kernel : List.of(new ScalarLinkKernel(), new VectorLinkKernel())) {
      float[] sumRe = re.clone();
      float[] sumIm = im.clone();
      kernel.addPairs(pairs, sumRe, sumIm, 3, 3 + later, blocks);
      sums.add(joined(sumRe, sumIm));
    }
    new ScalarLinkKernel().addTaps(alone.get(0), re, im, 3, blocks);
    new ScalarLinkKernel().addTaps(alone.get(1), re, im, 3 + later, blocks);
    assertThat(sums)
        .allSatisfy(sum -> assertThat(sum).containsExactly(joined(re, im), within(1e-4f)));
  }

  /** A cubic B-spline through knots on k^2 is x^2 + 1/3. */
  @Property(seed = "1", tries = 100)
  void splinesKeepLinesAndParabolas(@ForAll long seed) {
    Random random = new Random(seed);
    float x = random.nextFloat();
    float dx = random.nextFloat(0.1f);
    int count = (int) (x + FadingTaps.MAX_BLOCKS * dx) + 4;
    float[] knots = gaussian(random, 2 * count + 4);
    for (int k = 0; k < count; k++) {
      knots[2 + 2 * k] = 3 - 2 * (k - 1);
      knots[3 + 2 * k] = (k - 1) * (k - 1);
    }
    for (LinkKernel kernel : List.of(new ScalarLinkKernel(), new VectorLinkKernel())) {
      float[] weights = new float[count * FadingTaps.MAX_BLOCKS];
      float[] gains = new float[FadingTaps.ROW + 3];
      kernel.weighKnots(x, dx, count, weights);
      kernel.spline(knots, 1, count, weights, 2, -0.03f, gains, 3);
      for (int j = 0; j < FadingTaps.MAX_BLOCKS; j++) {
        float at = x + j * dx;
        float scale = 2 - 0.03f * j;
        assertThat(gains[3 + j]).isCloseTo((3 - 2 * at) * scale, within(1e-5f));
        assertThat(gains[3 + j + FadingTaps.IMAGINARY])
            .isCloseTo((at * at + 1f / 3) * scale, within(2e-5f));
      }
    }
  }

  @Property(seed = "1", tries = 100)
  void filtersAlike(
      @ForAll long seed,
      @ForAll @IntRange(max = 39) int tapCount,
      @ForAll @IntRange(max = 300) int count) {
    Function<FilterKernel, float[]> run =
        kernel -> {
          Random random = new Random(seed);
          FilterTaps taps = new FilterTaps(40);
          for (int tap = tapCount; tap > 0; tap--) {
            taps.add(random.nextInt(-20, 20), (float) random.nextGaussian());
          }
          float[] re = gaussian(random, 400);
          float[] im = gaussian(random, 400);
          kernel.addFiltered(
              taps, gaussian(random, 400), gaussian(random, 400), 23, re, im, 7, count);
          return joined(re, im);
        };
    assertThat(run.apply(new VectorFilterKernel()))
        .containsExactly(run.apply(new ScalarFilterKernel()), within(1e-4f));
  }

  @Property(seed = "1", tries = 100)
  void noiseHasTheSameBits(@ForAll long key, @ForAll @IntRange(max = 300) int count) {
    Function<PolarKernel, float[]> run =
        kernel -> {
          float[] radii = new float[count];
          int[] angles = new int[count];
          float[] out = gaussian(new Random(key), 2 * count + 5);
          kernel.drawGaussian(key, 0.3f, radii, angles, count);
          kernel.addTurned(radii, out.clone(), angles, out, 1, out, count + 3, count);
          return out;
        };
    assertThat(run.apply(new VectorPolarKernel()))
        .containsExactly(run.apply(new ScalarPolarKernel()));
  }

  @Property(seed = "1", tries = 100)
  void cartesianValuesAreTheirRadiiTurned(
      @ForAll long seed, @ForAll @IntRange(max = 300) int count) {
    Random random = new Random(seed);
    float[] radii = gaussian(random, count);
    int[] angles = random.ints(count).toArray();
    float[] turnedRe = new float[count + 5];
    float[] turnedIm = new float[count + 5];
    new ScalarPolarKernel()
        .addTurned(radii, new float[count], angles, turnedRe, 3, turnedIm, 3, count);
    for (PolarKernel kernel : List.of(new ScalarPolarKernel(), new VectorPolarKernel())) {
      float[] re = new float[count + 5];
      float[] im = new float[count + 5];
      Arrays.fill(re, 3, 3 + count, Float.NaN);
      Arrays.fill(im, 3, 3 + count, Float.NaN);
      kernel.toCartesian(radii, angles, re, im, 3, count);
      assertThat(joined(re, im)).containsExactly(joined(turnedRe, turnedIm));
    }
  }

  @Property(seed = "1")
  void turningIsGoodToAFloatsPrecision(@ForAll long seed) {
    int angle = new Random(seed).nextInt() & (seed % 4 == 0 ? 0xC0000000 : -1);
    float[] out = new float[2];
    new ScalarPolarKernel()
        .addTurned(new float[] {1}, new float[1], new int[] {angle}, out, 0, out, 1, 1);
    assertThat((double) out[0]).isCloseTo(Math.cos(angle * Math.PI / 0x1p31), within(3e-7));
    assertThat((double) out[1]).isCloseTo(Math.sin(angle * Math.PI / 0x1p31), within(3e-7));
  }

  @Property(seed = "1", tries = 200)
  void shortsHaveTheSameBytes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 2000) int count) {
    float[] awkward = {
      32767.4f, 32767.5f, -32768.5f, -32768.6f, 0.5f, 1.5f, -2e7f, 1e30f, -1e30f, Float.NaN
    };
    Random random = new Random(seed);
    float[] re = gaussian(random, count + 3);
    float[] im = gaussian(random, count + 3);
    (random.nextBoolean() ? re : im)[random.nextInt(count)] =
        awkward[random.nextInt(awkward.length)] / 4096;
    byte[] scalar = new byte[4 * count + 1];
    byte[] vector = new byte[4 * count + 1];
    assertThat(new VectorSampleKernel().packShorts(re, im, 3, count, 4096, vector, 1))
        .isEqualTo(new ScalarSampleKernel().packShorts(re, im, 3, count, 4096, scalar, 1));
    assertThat(vector).isEqualTo(scalar);
  }

  private static float[] gaussian(Random random, int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static float[] joined(float[] first, float[] second) {
    return FloatBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
