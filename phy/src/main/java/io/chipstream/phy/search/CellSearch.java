package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.CodeTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The blind search of one window (after TS 25.224, recalled), with successive cancellation.
 *
 * <p>Each round finds one cell: by its sync if it can, else by its midamble near a cell already
 * found, since a weak sync may lie under stronger cells' data while the midamble period is clear.
 */
public final class CellSearch {
  /**
   * A cell.
   *
   * @param clockPpm the error of the receiver's clock that its bursts show
   * @param wanderPpm the same, with the steady shift of its power from path to path
   * @param peak the mean power of its channel's response at its strongest path, over the window's
   */
  public record Found(Detection cell, double clockPpm, double wanderPpm, double peak) {}

  private static final int NEIGHBOUR_PEAKS = 48;
  private static final double RIVAL_SHARE = 0.6;

  private static final List<MidambleScan.Target> ALL_BEACONS =
      IntStream.range(0, CellSetup.CELL_PARAMETERS)
          .mapToObj(code -> new MidambleScan.Target(code, 1))
          .toList();

  private final Layout layout;
  private final Thresholds thresholds;
  private final SyncCodes codes;
  private final BeaconMidambles midambles;
  private final Residual residual;
  private final FilteredGrid grid;
  private final SyncScan syncScan;
  private final MidambleProbe probe;
  private final MidambleScan neighbourScan;
  private final TapFinder tapFinder;

  /** With many codes, the scan costs more than trying peaks that are out of date. */
  private final boolean scansSparingly;

  /** The peak that gave the first cell after the latest scan, if it scans sparingly. */
  private SyncScan.@Nullable Peak latest;

  /** The peaks that gave no cell since the grid last changed, which was at this version. */
  private final Set<SyncScan.Peak> tried = Collections.newSetFromMap(new IdentityHashMap<>());

  private long triedVersion;

  public CellSearch(AirInterface air, CodeTables tables, int samplesPerChip, SearchSetup setup) {
    layout = new Layout(air, setup.windowFrames(), setup.tuning());
    thresholds = Thresholds.of(layout, setup.falseAlarmRate());
    codes = SyncCodes.of(air);
    midambles = new BeaconMidambles(air, tables);
    residual = new Residual(layout, samplesPerChip);
    grid = new FilteredGrid(layout, residual);
    SyncCodes.Scan scan = codes.scan();
    syncScan = new SyncScan(layout, scan, grid);
    scansSparingly = scan.codes().size() > 1;
    probe = new MidambleProbe(layout, midambles, grid, thresholds);
    double[] bins = layout.frequencyBins(layout.midambleChips());
    neighbourScan = new MidambleScan(layout, midambles, grid, bins, thresholds.report());
    tapFinder = new TapFinder(layout, residual, midambles, grid, false);
  }

  /** The cells in a window's frames, strongest first. */
  public List<Found> search(long firstFrame, List<ComplexBuffer> frames) {
    double unit = residual.load(frames);
    if (unit == 0) {
      return List.of();
    }
    latest = null;
    probe.restart();
    Canceller canceller =
        new Canceller(residual, midambles, thresholds, tapFinder, new SyncReader(residual, codes));
    while (canceller.hasRoom()) {
      Optional<Cell> next =
          latest == null ? bySync(syncScan.peaks(), canceller) : bySyncAfter(latest, canceller);
      if (next.isEmpty() && canceller.findHiddenTaps()) {
        continue;
      }
      if (next.isEmpty() && latest != null) {
        next = bySync(syncScan.peaks(), canceller);
      }
      next = next.or(() -> byMidamble(canceller));
      if (next.isEmpty()) {
        break;
      }
      canceller.admit(next.get());
    }
    List<Cell> cells = canceller.conclude();
    List<Cell> timed =
        layout.air().frame().isLowRate() ? new QuadrupleJudge(cells, residual).settle() : cells;
    return cells.stream()
        .map(
            cell -> {
              CellMeter meter = new CellMeter(cell, cells, timed.contains(cell), residual.math);
              double drift = cell.beacon().track().drift();
              return new Found(
                  meter.detection(firstFrame, unit, thresholds),
                  drift * 1e6,
                  (drift + meter.wander()) * 1e6,
                  meter.peak());
            })
        .sorted(
            Comparator.comparing(found -> found.cell().syncPowerDbm(), Comparator.reverseOrder()))
        .toList();
  }

  /** A peak nearly as high as the last cell's is no sidelobe of it, and needs no new scan. */
  private Optional<Cell> bySyncAfter(SyncScan.Peak peak, Canceller canceller) {
    Optional<Cell> cell = bySync(syncScan.peaksAbove(RIVAL_SHARE * peak.rank()), canceller);
    latest = peak;
    return cell.or(() -> bySync(syncScan.peaksAfter(peak), canceller));
  }

  private Optional<Cell> bySync(Iterator<SyncScan.Peak> peaks, Canceller canceller) {
    if (triedVersion != grid.version()) {
      triedVersion = grid.version();
      tried.clear();
    }
    while (peaks.hasNext()) {
      SyncScan.Peak peak = peaks.next();
      if (!tried.add(peak)) {
        continue;
      }
      for (int group : codes.groups(peak, grid, residual.math)) {
        for (Sighting sighting : probe.sightings(group, peak.track().later(-codes.offset(group)))) {
          Optional<Cell> cell = canceller.examine(sighting);
          if (cell.isPresent()) {
            latest = scansSparingly ? peak : null;
            return cell;
          }
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Cell> byMidamble(Canceller canceller) {
    List<BurstTrack> scanned = new ArrayList<>();
    for (Cell known : canceller.certain()) {
      BurstTrack track = known.beacon().track();
      if (scanned.stream().allMatch(other -> other.distanceTo(track) > layout.echoChips() / 2.0)) {
        scanned.add(track);
        Optional<Cell> cell = bestNeighbour(track, canceller);
        if (cell.isPresent()) {
          return cell;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Cell> bestNeighbour(BurstTrack track, Canceller canceller) {
    return Arrays.stream(layout.centres())
        .mapToObj(centre -> neighbourScan.peaks(track.withOmega(centre), ALL_BEACONS))
        .flatMap(List::stream)
        .sorted(Comparator.comparingDouble(peak -> -peak.score()))
        .limit(NEIGHBOUR_PEAKS)
        .map(p -> new Sighting(p.target().code(), track.later(p.delay()).withOmega(p.omega())))
        .flatMap(sighting -> canceller.examine(sighting).stream())
        .max(Comparator.comparingDouble(Cell::surprise));
  }
}
