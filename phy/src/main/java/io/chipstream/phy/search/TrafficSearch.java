package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.CodeTables;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Names low-rate cells from the midambles of their traffic bursts, on a carrier that has no DwPCH.
 * A burst must recur in every sub-frame of a window. It shows neither its slot nor the beacon, so
 * timing and powers stay unknown. One thread uses it.
 */
public final class TrafficSearch {
  /** Any other shift shares more than three quarters of its chips with one of these. */
  private static final List<MidambleScan.Target> TARGETS =
      IntStream.range(0, CellSetup.CELL_PARAMETERS)
          .boxed()
          .flatMap(code -> Stream.of(1, 5).map(k -> new MidambleScan.Target(code, k)))
          .toList();

  /** The peaks that are followed up in each stretch of the sub-frame, each time it is scanned. */
  private static final int PEAKS_A_STRETCH = 4;

  private static final int MOST_CANCELLED = 64;

  private record Candidate(int stretch, MidambleScan.Peak peak) {}

  private record Named(Detection detection, double power) {}

  private final Layout layout;
  private final Residual residual;
  private final BeaconMidambles midambles;
  private final MidambleScan scan;
  private final TapFinder tapFinder;
  private final double firstThreshold;
  private final Map<Integer, Named> byParameter = new TreeMap<>();
  private long windows;

  /** Sets a search up. The setup's false-alarm rate holds for all its windows together. */
  public TrafficSearch(AirInterface air, int samplesPerChip, SearchSetup setup) {
    if (!air.frame().isLowRate()) {
      throw new IllegalArgumentException(air + " is not a low-rate interface");
    }
    layout = new Layout(air, setup.windowFrames(), Tuning.NOMINAL);
    residual = new Residual(layout, samplesPerChip);
    midambles = new BeaconMidambles(air, CodeTables.BUILT_IN);
    // With no sync to test, the midamble must bring the surprise of both tests.
    firstThreshold = 2 * Thresholds.of(layout, setup.falseAlarmRate()).report();
    FilteredGrid grid = new FilteredGrid(layout, residual);
    double[] bins = layout.frequencyBins(layout.midambleChips());
    scan = new MidambleScan(layout, midambles, grid, bins, firstThreshold * 0.75);
    // What a missed tap leaves can pass for a cell, since no sync speaks against it.
    tapFinder = new TapFinder(layout, residual, midambles, grid, true);
  }

  /** The cells of all the windows so far, strongest first. */
  public List<Detection> cells() {
    return byParameter.values().stream()
        .sorted(Comparator.comparingDouble(named -> -named.power()))
        .map(Named::detection)
        .toList();
  }

  /** Searches one more window. */
  public void search(List<ComplexBuffer> frames) {
    windows++;
    // Window n gets 1 / (n (n + 1)) of the false-alarm rate, and those shares add up to 1.
    double threshold = firstThreshold + StrictMath.log(windows * (windows + 1.0));
    double unit = residual.load(frames);
    Queue<Candidate> candidates =
        new PriorityQueue<>(Comparator.comparingDouble(c -> -c.peak().score()));
    IntStream.range(0, stretches()).forEach(stretch -> rescan(stretch, candidates));
    for (int cancelled = 0; cancelled < MOST_CANCELLED && !candidates.isEmpty(); ) {
      Candidate candidate = candidates.remove();
      Optional<Beacon> burst = cancel(candidate, threshold);
      if (burst.isPresent()) {
        cancelled++;
        note(burst.get(), unit, threshold);
        int reach = layout.midambleChips() / stretchChips() + 1;
        for (int step = -reach; step <= reach; step++) {
          rescan(Math.floorMod(candidate.stretch() + step, stretches()), candidates);
        }
      }
    }
  }

  private int stretchChips() {
    return 2 * layout.echoChips();
  }

  private int stretches() {
    return layout.periodChips() / stretchChips();
  }

  private BurstTrack trackOf(int stretch) {
    return new BurstTrack(layout, stretch * stretchChips(), 0, 0);
  }

  private void rescan(int stretch, Queue<Candidate> candidates) {
    candidates.removeIf(candidate -> candidate.stretch() == stretch);
    scan.peaks(trackOf(stretch), TARGETS).stream()
        .limit(PEAKS_A_STRETCH)
        .forEach(peak -> candidates.add(new Candidate(stretch, peak)));
  }

  /** Cancels a candidate's slot, with all its midambles and paths, if that proves it real. */
  private Optional<Beacon> cancel(Candidate candidate, double threshold) {
    MidambleScan.Peak peak = candidate.peak();
    BurstTrack track = trackOf(candidate.stretch()).later(peak.delay()).withOmega(peak.omega());
    Sighting sighting = new Sighting(peak.target().code(), track);
    Beacon burst = new Beacon(sighting, peak.target().k(), residual, midambles);
    if (burst.evidence(0).surprise() < threshold / 3) {
      return Optional.empty();
    }
    tapFinder.update(burst);
    if (surprise(burst) < threshold) {
      burst.train().setCancelled(false);
      return Optional.empty();
    }
    return Optional.of(burst);
  }

  private static int strongestTap(Beacon burst) {
    List<Integer> taps = IntStream.range(0, burst.taps().size()).boxed().toList();
    return Collections.max(taps, Comparator.comparingDouble(burst.train()::power));
  }

  private static double surprise(Beacon burst) {
    return burst.evidence(strongestTap(burst)).cautious();
  }

  private void note(Beacon burst, double unit, double threshold) {
    double hertz = CellMeter.rounded(burst.track().omega() / layout.omega(1), 10);
    double confidence = CellMeter.rounded(1 - threshold / surprise(burst), 1000);
    int parameter = burst.sighting().code();
    Detection cell = new Detection(parameter, null, hertz, null, null, null, null, confidence);
    Named named = new Named(cell, unit * burst.train().power(strongestTap(burst)));
    byParameter.merge(parameter, named, (old, now) -> now.power() > old.power() ? now : old);
  }
}
