package io.chipstream.benchmarks.arrays;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.engine.plan.ShardPlan;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.shard.CodingStage;
import io.chipstream.engine.shard.PropagationStage;
import io.chipstream.engine.shard.Seat;
import io.chipstream.engine.shard.SteeredPlan;
import io.chipstream.phy.transmit.TransmitStage;
import io.chipstream.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times networks with and without arrays on one thread, in turn, with neither search nor decoding.
 */
final class LinkCost {
  private static final int FRAMES = 40;
  private static final int ROUNDS = 7;
  private static final int CELLS = 7;

  /** The seconds for the links alone, and for the transmitters too. */
  private record Times(double links, double all) {}

  private LinkCost() {}

  static void print() {
    for (int spread : List.of(0, 10)) {
      compare("8-element receiver, spread " + spread, uplink(1, spread), uplink(8, spread), 8);
    }
    for (int spread : List.of(0, 10)) {
      for (int users : List.of(4, 8)) {
        compare(
            users + " beams a slot, spread " + spread,
            downlink(users, false, spread),
            downlink(users, true, spread),
            3);
      }
    }
  }

  private static String paths(int spread) {
    return "propagation: {profile: vehicular-a, speed_kmh: 30, departure_spread_deg: %d, arrival_spread_deg: %d}\n"
        .formatted(spread, spread);
  }

  /** One mast hears the eight terminals of each cell. */
  private static Scenario uplink(int elements, int spread) {
    String terminals =
        list(
            8 * CELLS,
            i ->
                "{id: t%d, cell: c%d, position_m: [%d, %d], channels: [{id: u, slots: [%d], codes: [%d], spreading_factor: 8, service: rmc-12.2, fill: random}]}"
                    .formatted(i, i / 8, 37 * i - 1000, 100 + 211 * (i % 7), 1 + i % 2, 1 + i % 8));
    return Scenario.parse(
        paths(spread)
            + """
        air_interface: tdd-1.28
        cells: %s
        terminals: %s
        receivers: [{id: mast, position_m: [0, 0], noise_dbm: -100, cell_search: false, array: {elements: %d}}]
        """
                .formatted(
                    list(CELLS, i -> "{id: c%d, cell_parameter: %d}".formatted(i, i)),
                    terminals,
                    elements));
  }

  /** Each cell has so many users in each of two slots, and 28 receivers hear them all. */
  private static Scenario downlink(int users, boolean beamed, int spread) {
    String channels =
        list(
            2 * users,
            i ->
                "{id: u%d, slots: [%d], codes: [%d, %d], service: rmc-12.2, fill: random, %s}"
                    .formatted(
                        i,
                        4 + i % 2,
                        i / 2 * 2 + 1,
                        i / 2 * 2 + 2,
                        beamed ? "beam: {azimuth_deg: " + (7 * i - 50) + "}" : ""));
    return Scenario.parse(
        paths(spread)
            + """
        air_interface: tdd-1.28
        layout:
          sites: %d
          cell: {channels: %s, %s}
          receivers: 28
          receiver: {noise_dbm: -100, cell_search: false}
        """
                .formatted(CELLS, channels, beamed ? "array: {elements: 8}" : ""));
  }

  private static String list(int count, IntFunction<String> entry) {
    return IntStream.range(0, count).mapToObj(entry).toList().toString();
  }

  private static void compare(String name, Scenario plain, Scenario withArrays, double most) {
    double[] links = new double[ROUNDS];
    double[] all = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      Times before = time(plain);
      Times after = time(withArrays);
      links[round] = after.links / before.links;
      all[round] = after.all / before.all;
    }
    Arrays.sort(links);
    Arrays.sort(all);
    System.out.printf(
        "%s: links %.2f times (%.2f to %.2f), with the transmitters %.2f times (at most %.0f: %s)%n",
        name,
        links[ROUNDS / 2],
        links[0],
        links[ROUNDS - 1],
        all[ROUNDS / 2],
        most,
        Math.max(links[ROUNDS / 2], all[ROUNDS / 2]) <= most ? "met" : "MISSED");
  }

  private static Times time(Scenario scenario) {
    ShardPlan plan = new RunPlan(scenario, 1).shards().get(0);
    SteeredPlan steered = new SteeredPlan(plan);
    Seat seat = Seat.alone(plan);
    CodingStage coding = new CodingStage(steered, seat);
    PropagationStage propagation = new PropagationStage(steered, seat);
    long[] links = {0};
    long start = System.nanoTime();
    for (int frame = 0; frame < FRAMES; frame++) {
      Step step = new Step("", 0, frame, FRAMES, false, false, List.of());
      coding.code(
          step,
          (id, port) -> {
            Stream.of(TransmitStage.values()).forEach(stage -> stage.apply(port));
            links[0] += nanos(() -> propagation.accept(step, id, port));
          });
      links[0] += nanos(() -> propagation.receive(step, received -> {}));
    }
    return new Times(links[0] / 1e9, (System.nanoTime() - start) / 1e9);
  }

  private static long nanos(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return System.nanoTime() - start;
  }
}
