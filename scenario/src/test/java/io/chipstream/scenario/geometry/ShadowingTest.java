package io.chipstream.scenario.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.phy.RandomKey;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShadowingTest {
  private static final Shadowing FIELD = new Shadowing(8, 50, RandomKey.ofSeed(5));
  private static final int POINTS = 20_000;

  /** The field at many places, with the sender and the receiver moved east by so many metres. */
  private static double[] sample(double sender, double receiver) {
    Random random = new Random(1);
    return IntStream.range(0, POINTS)
        .mapToDouble(
            i ->
                FIELD.gainDb(
                    new Position(sender, 0),
                    new Position(
                        20_000 * random.nextDouble() + receiver, 20_000 * random.nextDouble())))
        .toArray();
  }

  private static double correlation(double[] a, double[] b) {
    return IntStream.range(0, POINTS).mapToDouble(i -> a[i] * b[i]).sum() / POINTS / 64;
  }

  @Test
  void isNormalWithTheStatedDeviation() {
    double[] db = sample(0, 0);

    assertThat(Arrays.stream(db).average().orElseThrow()).isCloseTo(0, within(0.2));
    assertThat(8 * Math.sqrt(correlation(db, db))).isCloseTo(8, within(0.2));
    assertThat(Arrays.stream(db).filter(x -> x < -16).count() / (double) POINTS)
        .isCloseTo(0.0228, within(0.004));
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 25, 50, 100, 1000})
  void decorrelatesExponentiallyAsEitherEndMoves(double metres) {
    double[] here = sample(0, 0);

    assertThat(correlation(here, sample(0, metres)))
        .isCloseTo(Math.exp(-metres / 50), within(0.12));
    assertThat(correlation(here, sample(metres, 0)))
        .isCloseTo(Math.exp(-metres / 50), within(0.12));
  }
}
