package io.chipstream.phy.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The cells taken out of a window so far.
 *
 * <p>Among cells of like power, none stands out until the others are gone. So a cell is admitted on
 * fair evidence, all are refitted after each admission, and the thresholds apply only at the end.
 */
final class Canceller {
  private static final int MOST_ADMISSIONS = 48;
  private static final int MOST_UNCERTAIN = 8;

  private final Residual residual;
  private final BeaconMidambles midambles;
  private final Thresholds thresholds;
  private final TapFinder taps;
  private final SyncReader reader;
  private final List<Cell> cells = new ArrayList<>();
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
    cells.forEach(this::refit);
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
        findTaps(cell);
        gained |= cell.beacon().taps().size() > before;
      }
    }
    return gained;
  }

  private void findTaps(Cell cell) {
    taps.update(cell.beacon());
    cell.refitSync(reader, residual, cells, thresholds);
  }

  private void refit(Cell cell) {
    cell.beacon().refine();
    cell.refitSync(reader, residual, cells, thresholds);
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
