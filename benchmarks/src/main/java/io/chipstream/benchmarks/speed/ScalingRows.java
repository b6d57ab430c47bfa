package io.chipstream.benchmarks.speed;

import io.chipstream.benchmarks.speed.Row.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How the work grows with the parallelism, and what a second core gives one receiver. */
record ScalingRows(Checkout own, int frames) {
  private static final LoadedNetwork FULL = new LoadedNetwork(64, 64, 1, false);
  private static final LoadedNetwork HEAVY = new LoadedNetwork(256, 1, 1, false);
  private static final int FRAME_CHIPS = 38_400;
  private static final String WORK = "M link-chips/core-s";
  private static final String SPEED = "M link-chips/s";

  /** At most 1.25 times the processor time. */
  private static final double SAME_WORK = 0.8;

  private static final double SECOND_CORE = 1.6;

  private enum Host {
    LOCAL,
    TWO_TASK_MANAGERS
  }

  List<Row> all() {
    Host two = Host.TWO_TASK_MANAGERS;
    return List.of(
        new Row("work-p1", WORK, () -> work(Host.LOCAL, 1)),
        new Row("work-p4", WORK, () -> work(Host.LOCAL, 4), new Target("work-p1", 0)),
        new Row("work-p16", WORK, () -> work(Host.LOCAL, 16), new Target("work-p1", SAME_WORK)),
        new Row("work-p64", WORK, () -> work(Host.LOCAL, 64), new Target("work-p1", 0)),
        new Row("work-p1-2tm", WORK, () -> work(two, 1)),
        new Row("work-p16-2tm", WORK, () -> work(two, 16), new Target("work-p1-2tm", SAME_WORK)),
        new Row("heavy-c1", SPEED, () -> heavy(Host.LOCAL, 1)),
        new Row("heavy-c2", SPEED, () -> heavy(Host.LOCAL, 2), new Target("heavy-c1", SECOND_CORE)),
        new Row("heavy-c1-2tm", SPEED, () -> heavy(two, 1)),
        new Row(
            "heavy-c2-2tm", SPEED, () -> heavy(two, 2), new Target("heavy-c1-2tm", SECOND_CORE)));
  }

  private double work(Host host, int parallelism) throws IOException, InterruptedException {
    return linkChips(FULL)
        / frameOf(FULL, frames / 4, host, parallelism, Cores.all()).processorSeconds();
  }

  private double heavy(Host host, int cores) throws IOException, InterruptedException {
    return linkChips(HEAVY) / frameOf(HEAVY, frames, host, cores, cores).seconds();
  }

  private Cost frameOf(LoadedNetwork network, int length, Host host, int parallelism, int cores)
      throws IOException, InterruptedException {
    Path scenario =
        Files.writeString(own.scratch().resolve("scaling.yaml"), network.yaml("random"));
    return host == Host.LOCAL
        ? own.frameOf(scenario, length, cores, "--parallelism=" + parallelism)
        : Cost.ofOneFrame(new TwoTaskManagers(scenario, parallelism, cores)::run, length);
  }

  /** The millions in a frame. */
  private static double linkChips(LoadedNetwork network) {
    return network.cells() * network.receivers() * (FRAME_CHIPS / 1e6);
  }
}
