package io.chipstream.phy.propagation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTest {
  private static final int PERIOD = 640;
  private static final int LEAD = 20;
  private static final int WINDOW = 120;

  private static final Rig.Signal IMPULSES =
      (transmitter, frame, chips) -> {
        for (int i = LEAD; i < chips.length(); i += PERIOD) {
          chips.re()[i] = 1;
        }
      };

  /** Sounds the channel with impulses, and fits a raised cosine at each delay to every echo. */
  @ParameterizedTest
  @CsvSource({
    "rayleigh,     SLOTS_15, 0,                            0",
    "pedestrian-a, SLOTS_15, 0 110 190 410,                0 -9.7 -19.2 -22.8",
    "pedestrian-b, SLOTS_15, 0 200 800 1200 2300 3700,     0 -0.9 -4.9 -8 -7.8 -23.9",
    "vehicular-a,  SLOTS_15, 0 310 710 1090 1730 2510,     0 -1 -9 -10 -15 -20",
    "vehicular-b,  SLOTS_15, 0 300 8900 12900 17100 20000, -2.5 0 -12.8 -10 -25.2 -16",
    "case-1,       SLOTS_15, 0 976,                        0 -10",
    "case-2,       SLOTS_15, 0 976 12000,                  0 0 0",
    "case-3,       SLOTS_15, 0 260 521 781,                0 -3 -6 -9",
    "case-1,       LOW_RATE, 0 2928,                       0 -10",
    "case-2,       LOW_RATE, 0 2928 12000,                 0 0 0",
    "case-3,       LOW_RATE, 0 781 1563 2344,              0 -3 -6 -9"
  })
  void givesItsPowerDelayProfileBack(String name, FrameStructure structure, String ns, String db) {
    double[] delays =
        numbers(ns).map(x -> Math.rint(x * structure.chipRateHz() * 16e-9) / 16).toArray();
    double[] expected = numbers(db).map(Decibels::toPower).toArray();
    List<RadioPath> paths = Profile.named(name).orElseThrow().paths(structure);
    Link link = new Link("a", 0, paths, 0, 0, new Course.Fixed(0, 0, 1500));
    RealMatrix fit = leastSquares(delays);
    double[] powers = new double[delays.length];
    int frames = 300;
    Rig.run(
        structure,
        List.of(Rig.receiver(1, link)),
        IMPULSES,
        0,
        frames,
        (index, frame, samples) -> {
          addPowers(fit, samples.re(), powers);
          addPowers(fit, samples.im(), powers);
        });
    double scale = Arrays.stream(expected).sum() * PERIOD / frames / structure.chips();
    for (int path = 0; path < powers.length; path++) {
      assertThat(Decibels.fromPower(powers[path] * scale / expected[path]))
          .isCloseTo(0, within(0.3));
    }
  }

  @Test
  void onlyTheCasesHaveASpeed() {
    assertThat(Profile.names())
        .map(name -> Profile.named(name).orElseThrow().speedKmh().orElse(0))
        .containsExactly(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 3.0, 3.0, 120.0);
    assertThat(Course.dopplerHz(120, 2e9)).isCloseTo(222.4, within(0.05));
    assertThat(Profile.STATIC.fades()).isFalse();
  }

  private static void addPowers(RealMatrix fit, float[] rail, double[] powers) {
    double[] echo = new double[WINDOW];
    for (int start = 0; start < rail.length; start += PERIOD) {
      for (int i = 0; i < WINDOW; i++) {
        echo[i] = rail[start + i];
      }
      double[] gains = fit.operate(echo);
      Arrays.setAll(powers, path -> powers[path] + gains[path] * gains[path]);
    }
  }

  private static RealMatrix leastSquares(double[] delays) {
    RealMatrix pulses = MatrixUtils.createRealMatrix(delays.length, WINDOW);
    for (int path = 0; path < delays.length; path++) {
      for (int i = 0; i < WINDOW; i++) {
        pulses.setEntry(path, i, ShapingTest.raisedCosine(i - LEAD - delays[path] + 1e-7));
      }
    }
    return MatrixUtils.inverse(pulses.multiply(pulses.transpose())).multiply(pulses);
  }

  private static DoubleStream numbers(String words) {
    return Arrays.stream(words.split(" ")).mapToDouble(Double::parseDouble);
  }
}
