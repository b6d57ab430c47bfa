package io.chipstream.phy.search;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cell that is being cancelled, with what speaks for it. It is reported only if that suffices.
 */
final class Cell {
  /** Two cells of one group whose paths lie closer than this send one and the same sync. */
  private static final double SHARED_SYNC_CHIPS = 0.7;

  /** Cancelling is trusted down to -45 dB. */
  private static final double REMAINS = 3e-5;

  /** Taps that fit a stronger cell's data stay under -25 dB. */
  private static final double FAINT = 3e-3;

  private record Shaped(BurstTrain midambles, SyncPattern pattern) {}

  private final Beacon beacon;
  private SyncReader.Reading reading;
  private Evidence midamble;
  private boolean borrowsSync;
  private List<BurstTrain> syncs = List.of();

  /** What the syncs were shaped for. While that stays, only their gains are fitted anew. */
  private @Nullable Shaped shaped;

  Cell(Beacon beacon, Evidence midamble, SyncReader.Reading reading) {
    this.beacon = beacon;
    this.midamble = midamble;
    this.reading = reading;
  }

  Beacon beacon() {
    return beacon;
  }

  SyncPattern pattern() {
    return reading.pattern();
  }

  /** All that its code group may send. */
  List<SyncPattern> patterns() {
    return reading.patterns();
  }

  double midambleSurprise() {
    return midamble.surprise();
  }

  boolean borrowsSync() {
    return borrowsSync;
  }

  /** The fit of each of the pattern's slots, whose copies are the beacon's paths. */
  List<BurstTrain> syncs() {
    return syncs;
  }

  /** Whether this cell's sync covers that of another on its strongest path. */
  boolean sharesSyncWith(Cell other) {
    Beacon its = other.beacon;
    BurstTrack strongest = its.track().later(its.train().delay(its.strongestPath()));
    return !equals(other)
        && beacon.sighting().group() == its.sighting().group()
        && beacon.track().periodsTo(strongest) == 0
        && beacon.paths().stream()
            .map(path -> beacon.track().later(beacon.train().delay(path)))
            .anyMatch(track -> track.distanceTo(strongest) < SHARED_SYNC_CHIPS);
  }

  /**
   * Takes the sync pattern of a cell that has cancelled this one's sync along with its own, if too
   * little is left to read.
   */
  void borrowSyncIfHidden(List<Cell> cells, Thresholds thresholds) {
    borrowsSync = false;
    for (Cell other : cells) {
      if (reading.surprise() < thresholds.report()
          && !other.borrowsSync
          && other.isCertain(thresholds)
          && other.sharesSyncWith(this)) {
        reading = other.reading;
        borrowsSync = true;
      }
    }
  }

  /** Fits and cancels the sync anew on the beacon's paths, and weighs both against what is left. */
  void refitSync(SyncReader reader, Residual residual, List<Cell> cells, Thresholds thresholds) {
    syncs.forEach(train -> train.setCancelled(false));
    reading = reader.read(beacon);
    borrowSyncIfHidden(cells, thresholds);
    cancelSync(residual);
    midamble = beacon.evidence(beacon.strongestPath());
  }

  /** Fits the gains anew, and nothing else. */
  void refitGains() {
    beacon.train().refit();
    syncs.forEach(BurstTrain::refit);
  }

  /** Overrules the pattern that was read. The evidence that there is a sync stays as it is. */
  void setPattern(SyncPattern pattern, Residual residual) {
    if (!pattern.equals(pattern())) {
      syncs.forEach(train -> train.setCancelled(false));
      reading = new SyncReader.Reading(pattern, reading.surprise(), reading.colour(), patterns());
      cancelSync(residual);
    }
  }

  private void cancelSync(Residual residual) {
    Shaped wanted = new Shaped(beacon.train(), pattern());
    if (wanted.equals(shaped)) {
      syncs.forEach(BurstTrain::refit);
    } else {
      syncs = pattern().slots().stream().map(slot -> fit(slot, residual)).toList();
      shaped = wanted;
    }
    syncs.forEach(train -> train.setCancelled(true));
  }

  private BurstTrain fit(SyncPattern.Slot slot, Residual residual) {
    List<BurstTrain.Copy> copies =
        beacon.paths().stream()
            .map(path -> new BurstTrain.Copy(beacon.train().delay(path), slot::chips))
            .toList();
    return new BurstTrain(residual, beacon.track().later(slot.offset()), slot.length(), copies);
  }

  /** Puts back into the residual all that was cancelled. */
  void restore() {
    beacon.train().setCancelled(false);
    syncs.forEach(train -> train.setCancelled(false));
  }

  /**
   * The lesser surprise of its two tests. Where the sync is borrowed, or could be other cells'
   * data, the midamble must do for both.
   */
  double surprise() {
    double alone = midamble.cautious() / 2;
    double sync = borrowsSync ? alone : Math.max(alone, reading.surprise() / reading.colour());
    return Math.min(midamble.cautious(), Math.min(sync, reading.surprise()));
  }

  /**
   * Whether cancelling {@code other} may have made it. It is then no stronger than what is left of
   * that cell, or its taps have fitted the data either side and only disturb that cell's midamble.
   */
  boolean mayBeRemainsOf(Cell other) {
    double share = beacon.train().energy() / other.beacon.train().energy();
    double distance = beacon.track().distanceTo(other.beacon.track());
    if (share >= FAINT || distance >= beacon.train().length()) {
      return false;
    }
    return share < REMAINS || (distance < beacon.track().layout().echoChips() && disturbs(other));
  }

  private boolean disturbs(Cell other) {
    double cancelled = other.midambleNoise();
    beacon.train().setCancelled(false);
    double restored = other.midambleNoise();
    beacon.train().setCancelled(true);
    return restored < cancelled;
  }

  private double midambleNoise() {
    return beacon.train().despread(beacon.strongestPath()).stream()
        .mapToDouble(Despread::noise)
        .sum();
  }

  boolean isCertain(Thresholds thresholds) {
    return surprise() >= thresholds.report();
  }

  boolean isWorthCancelling(Thresholds thresholds) {
    return borrowsSync
        ? midamble.surprise() >= 2 * thresholds.report()
        : thresholds.admits(midamble.surprise(), reading.surprise());
  }
}
