package io.chipstream.benchmarks.speed;

import io.chipstream.phy.air.FrameStructure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One figure of the table, and the figures that it is compared with. */
record Row(String name, String unit, Measure measure, List<Target> targets) {
  private static final String LINK_CHIPS = "M link-chips/s";
  private static final String BITS = "Mbit/s";

  /** Ten times the work in at most eleven times the time. */
  private static final double LINEAR = 10 / 11.0;

  interface Measure {
    double take() throws IOException, InterruptedException;
  }

  /** The least ratio to an earlier row's figure that is aimed at, or 0 where none is. */
  record Target(String row, double least) {}

  Row(String name, String unit, Measure measure, Target... targets) {
    this(name, unit, measure, List.of(targets));
  }

  /** Every row, in the order of measuring, with {@code mix} running for so many frames. */
  static List<Row> all(Path peerSources, Path scratch, int frames) {
    Peers peers = new Peers(peerSources, scratch);
    List<Row> rows = new ArrayList<>(onOneCore(peers, scratch));
    rows.addAll(onAllCores(peers, new Jobs(scratch), frames));
    return rows;
  }

  private static List<Row> onOneCore(Peers peers, Path scratch) {
    return List.of(
        new Row("itpp-channel", LINK_CHIPS, () -> peers.itpp("channel")),
        new Row("kernel-scalar", LINK_CHIPS, () -> OneCore.measure("kernel", false, scratch) / 1e6),
        new Row("peak", LINK_CHIPS, peers::peak),
        new Row(
            "kernel",
            LINK_CHIPS,
            () -> OneCore.measure("kernel", true, scratch) / 1e6,
            new Target("kernel-scalar", 2.5),
            new Target("peak", 0.5)),
        new Row(
            "kernel-unpaired",
            LINK_CHIPS,
            () -> OneCore.measure("unpaired", true, scratch) / 1e6,
            new Target("peak", 0)),
        new Row("real-time", "frames/s", () -> FrameStructure.FRAMES_PER_SECOND),
        new Row(
            "cell",
            "frames/s",
            () -> OneCore.measure("cell", true, scratch),
            new Target("real-time", 50)),
        new Row("libfec-29", BITS, () -> peers.libfec("29")),
        new Row("libfec-39", BITS, () -> peers.libfec("39")),
        new Row(
            "viterbi",
            BITS,
            () -> OneCore.measure("viterbi", true, scratch) / 1e6,
            new Target("libfec-29", 1),
            new Target("libfec-39", 1)),
        new Row("itpp-turbo", BITS, () -> peers.itpp("turbo")),
        new Row(
            "turbo",
            BITS,
            () -> OneCore.measure("turbo", true, scratch) / 1e6,
            new Target("itpp-turbo", 5)));
  }

  private static List<Row> onAllCores(Peers peers, Jobs jobs, int frames) {
    int cores = Runtime.getRuntime().availableProcessors();
    LoadedNetwork mix = LoadedNetwork.MIX;
    LoadedNetwork fractional = new LoadedNetwork(mix.cells(), mix.receivers(), 1, true);
    LoadedNetwork tenfold = new LoadedNetwork(mix.cells(), mix.receivers(), 10, false);
    LoadedNetwork matrix = new LoadedNetwork(256, 256, 1, false);
    return List.of(
        new Row("gnuradio-fading", LINK_CHIPS, () -> peers.gnuRadio("fading")),
        new Row("gnuradio-fir", LINK_CHIPS, () -> peers.gnuRadio("fir")),
        new Row(
            "mix",
            LINK_CHIPS,
            () -> jobs.withFill(mix, frames, cores),
            new Target("gnuradio-fir", 12)),
        new Row(
            "mix-blocks",
            LINK_CHIPS,
            () -> jobs.withBlocks(mix, frames),
            new Target("gnuradio-fir", 5)),
        new Row(
            "mix-fractional",
            LINK_CHIPS,
            () -> jobs.withFill(fractional, frames, cores),
            new Target("mix", 0.5),
            new Target("gnuradio-fir", 9)),
        new Row(
            "mix-long",
            LINK_CHIPS,
            () -> jobs.withFill(mix, 10 * frames, cores),
            new Target("mix", LINEAR),
            new Target("gnuradio-fir", 0)),
        new Row("links-p1", LINK_CHIPS, () -> jobs.withFill(tenfold, frames, 1)),
        new Row(
            "links-p2",
            LINK_CHIPS,
            () -> jobs.withFill(tenfold, frames, 2),
            new Target("links-p1", 1.6),
            new Target("mix", LINEAR)),
        new Row("matrix", LINK_CHIPS, () -> jobs.withFill(matrix, Math.max(1, frames / 40), cores)),
        new Row("source", "k blocks/s", () -> jobs.smallBlocks(frames)));
  }
}
