package io.chipstream.benchmarks.highspeed;

import io.chipstream.engine.Emulator;
import io.chipstream.engine.shard.Score;
import io.chipstream.scenario.Scenario;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One core on the 2.8 Mbit/s class's 16QAM channel, and what combining gains: {@code high-speed}.
 */
public final class Main {
  private static final String SCENARIO =
      """
      air_interface: tdd-1.28
      frames: %d
      cells:
        - id: home
          cell_parameter: 1
          channels:
            - {id: fast, kind: hs-pdsch, slots: [2, 3, 4, 5, 6], codes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], power_dbm: -10.79,
               service: frc-2.8-16qam, high_speed: {redundancy_versions: %s}, fill: random}
      receivers: [{id: phone, noise_dbm: %s, cell_search: false, decode: [home/fast]}]
      links: [{from: home, to: phone, gain_db: 0, delay_chips: 4, frequency_offset_hz: 200, %s}]
      """;
  private static final int FRAMES = 500;
  private static final int ROUNDS = 3;
  private static final int CURVE_FRAMES = 100;
  private static final double LOST = 0.1;

  private Main() {}

  public static void main(String[] args) {
    speed("static, 12 dB", 12, "");
    speed("pedestrian-a at 3 km/h, 20 dB", 20, "profile: pedestrian-a, speed_kmh: 3");
    speed("vehicular-a at 30 km/h, 20 dB", 20, "profile: vehicular-a, speed_kmh: 30");
    if (args.length == 0) {
      for (List<Integer> versions : List.of(List.of(0), List.of(0, 0), List.of(6, 2))) {
        System.out.printf(
            Locale.ROOT, "versions %s lose 10%% at %.1f dB%n", versions, level(versions));
      }
    }
  }

  /** The transmitter and the link are in the time too. The first round warms the JVM up. */
  private static void speed(String name, double snrDb, String link) {
    Scenario scenario = Scenario.parse(SCENARIO.formatted(FRAMES, List.of(0), -snrDb, link));
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Score score = score(scenario);
    List<String> factors = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      long start = threads.getCurrentThreadCpuTime();
      score(scenario);
      factors.add(
          String.format(
              Locale.ROOT,
              "%.2f",
              FRAMES * 1e7 / (double) (threads.getCurrentThreadCpuTime() - start)));
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %s times real time, %d of %d blocks lost%n",
        name,
        factors,
        score.blockErrors(),
        score.blocksSent());
  }

  private static Score score(Scenario scenario) {
    try (Emulator emulator = Emulator.of(scenario, 1)) {
      return emulator.finish().get(0);
    }
  }

  /** Ior/Ioc in white noise, by halving. */
  private static double level(List<Integer> versions) {
    double low = -4;
    double high = 12;
    while (high - low > 0.1) {
      double middle = (low + high) / 2;
      if (score(Scenario.parse(SCENARIO.formatted(CURVE_FRAMES, versions, -middle, "")))
              .blockErrorRate()
          > LOST) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
