package io.chipstream.phy.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The cells taken out of a window so far.
 *
 * <p>Among cells of like power, none stands out until the others are gone. So a cell is admitted on
 * fair evidence, all get new gains after each admission, and the thresholds apply only at the end.
 * Delays, frequency and taps are sought again only once the {@link Beacon#din} that blurred them
 * has fallen.
 */
final class Canceller {
  private static final int MOST_ADMISSIONS = 48;
  private static final int MOST_UNCERTAIN = 8;

  /** The share of the din at which a cell that is certain is refitted in full. */
  private static final double DIN_TO_REFIT = 0.25;

  /** The share at which its taps are sought again. */
  private static final double DIN_TO_SEEK = 0.6;

  /** The share at which its gains are fitted again. */
  private static final double DIN_FOR_GAINS = 0.8;

  private final Residual residual;
  private final BeaconMidambles midambles;
  private final Thresholds thresholds;
  private final TapFinder taps;
  private final SyncReader reader;
  private final List<Cell> cells = new ArrayList<>();
  private final Map<Cell, Double> dinAtRefit = new HashMap<>();
  private final Map<Cell, Double> dinAtSeeking = new HashMap<>();
  private final Map<Cell, Double> dinAtGains = new HashMap<>();
  private int admissions;
  private boolean tapsAreStale;

  Canceller(
      Residual residual,
      BeaconMidambles midambles,
      Thresholds thresholds,
      TapFinder taps,
      SyncReader reader) {
    this.residual = residual;
    this.midambles = midambles;
    this.thresholds = thresholds;
    this.taps = taps;
    this.reader = reader;
  }

  /** The cell behind a sighting, if it is new and worth cancelling. */
  Optional<Cell> examine(Sighting sighting) {
    if (cells.stream().anyMatch(cell -> cell.beacon().sighting().explains(sighting))) {
      return Optional.empty();
    }
    Beacon beacon = new Beacon(sighting, 1, residual, midambles);
    Evidence midamble = beacon.evidence(0);
    if (midamble.surprise() < Thresholds.LEAST) {
      return Optional.empty();
    }
    Cell cell = new Cell(beacon, midamble, reader.read(beacon));
    cell.borrowSyncIfHidden(cells, thresholds);
    boolean worth =
        mayBeTraffic(sighting) ? cell.isCertain(thresholds) : cell.isWorthCancelling(thresholds);
    return worth ? Optional.of(cell) : Optional.empty();
  }

  /** A known cell's traffic has its midambles too, so there only the sync tells. */
  private boolean mayBeTraffic(Sighting sighting) {
    return cells.stream()
        .map(cell -> cell.beacon().sighting())
        .anyMatch(known -> known.code() == sighting.code() || known.codeIn(1) == sighting.code());
  }

  void admit(Cell cell) {
    admissions++;
    findTaps(cell);
    for (Cell earlier : cells) {
      if (!earlier.isCertain(thresholds) || mayGain(earlier, dinAtRefit, DIN_TO_REFIT)) {
        refit(earlier);
      } else if (mayGain(earlier, dinAtGains, DIN_FOR_GAINS)) {
        earlier.refitGains();
        dinAtGains.put(earlier, earlier.beacon().din());
      }
    }
    cells.add(cell);
    tapsAreStale = cells.size() > 1;
  }

  /** Seeks taps that other cells hid, and returns whether it cancelled any. */
  boolean findHiddenTaps() {
    boolean gained = false;
    if (tapsAreStale) {
      tapsAreStale = false;
      for (Cell cell : cells) {
        int before = cell.beacon().taps().size();
        if (mayGain(cell, dinAtSeeking, DIN_TO_SEEK)) {
          findTaps(cell);
        } else {
          cell.refitGains();
        }
        gained |= cell.beacon().taps().size() > before;
      }
    }
    return gained;
  }

  /** Among other channels' midambles a fit settles slowly, and gains from every try. */
  private static boolean mayGain(Cell cell, Map<Cell, Double> dinBefore, double share) {
    Beacon beacon = cell.beacon();
    return beacon.sharesSlot()
        || beacon.din() < share * dinBefore.getOrDefault(cell, Double.POSITIVE_INFINITY);
  }

  private void findTaps(Cell cell) {
    taps.update(cell.beacon());
    refitSync(cell);
    dinAtSeeking.put(cell, dinAtRefit.get(cell));
  }

  private void refit(Cell cell) {
    cell.beacon().refine();
    refitSync(cell);
  }

  private void refitSync(Cell cell) {
    cell.refitSync(reader, residual, cells, thresholds);
    dinAtRefit.put(cell, cell.beacon().din());
    dinAtGains.put(cell, dinAtRefit.get(cell));
  }

  boolean hasRoom() {
    return admissions < MOST_ADMISSIONS && cells.size() - certain().size() < MOST_UNCERTAIN;
  }

  List<Cell> certain() {
    return cells.stream().filter(cell -> cell.isCertain(thresholds)).toList();
  }

  /** Drops the cells that fall short, the least likely first, and returns the rest. */
  List<Cell> conclude() {
    cells.forEach(this::refit);
    for (Optional<Cell> worst = worst(); worst.isPresent(); worst = worst()) {
      worst.get().restore();
      cells.remove(worst.get());
      cells.forEach(this::refit);
    }
    return List.copyOf(cells);
  }

  private Optional<Cell> worst() {
    return cells.stream()
        .filter(
            cell -> !cell.isCertain(thresholds) || cells.stream().anyMatch(cell::mayBeRemainsOf))
        .min(Comparator.comparingDouble(Cell::surprise));
  }
}
