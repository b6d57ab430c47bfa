package io.chipstream.benchmarks.speed;

import io.chipstream.benchmarks.speed.Row.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What users run: {@code network}, and the examples, which a release's checkout can run too. */
record UserRows(Checkout own, Optional<Checkout> release, int frames) {
  static final String NETWORK = "benchmarks/network.yaml";

  private static final String FRAMES = "frames/s";
  private static final String RUNS = "runs/minute";

  /** A search window and the longest TTI, so that both runs hold whole ones. */
  private static final int CYCLE_FRAMES = 8;

  private interface Measure {
    double on(Checkout checkout) throws IOException, InterruptedException;
  }

  List<Row> all() {
    List<Row> rows = new ArrayList<>();
    rows.add(
        new Row(
            "network",
            FRAMES,
            () -> speed(own, own.root().resolve(NETWORK), frames / 25),
            new Target("real-time", 0)));
    // Both checkouts run this one's file, so that the work is the same.
    compare(
        rows, "city", FRAMES, 5, checkout -> speed(checkout, own.example("city"), 2 * frames / 5));
    compare(
        rows, "coded", FRAMES, 4, checkout -> speed(checkout, own.example("coded"), 2 * frames));
    compare(
        rows,
        "coded-long",
        FRAMES,
        4,
        checkout -> speed(checkout, own.example("coded"), 10 * frames));
    compare(rows, "start", RUNS, 1 / 0.6, checkout -> 60 / checkout.firstCommand());
    rows.add(
        new Row(
            "start-direct",
            RUNS,
            () -> 60 / own.firstCommand("--direct"),
            new Target("start-release", 5)));
    return rows;
  }

  private void compare(List<Row> rows, String name, String unit, double least, Measure measure) {
    release.ifPresent(old -> rows.add(new Row(name + "-release", unit, () -> measure.on(old))));
    rows.add(new Row(name, unit, () -> measure.on(own), new Target(name + "-release", least)));
  }

  private static double speed(Checkout checkout, Path scenario, int about)
      throws IOException, InterruptedException {
    int unit = Cost.LENGTHS * CYCLE_FRAMES;
    return 1 / checkout.frameOf(scenario, Math.max(1, about / unit) * unit, Cores.all()).seconds();
  }
}
