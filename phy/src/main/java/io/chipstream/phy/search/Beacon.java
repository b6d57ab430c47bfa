package io.chipstream.phy.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A cell's midambles in the beacon's slot, fitted tap by tap. They alone give its paths. */
final class Beacon {
  private static final int MOST_STEPS = 4;

  /** A smaller change of frequency leaves less than -45 dB of a midamble. */
  private static final double SETTLED_HZ = 20;

  private static final double SHARED_SLOT = 0.4;

  private final Residual residual;
  private final BeaconMidambles midambles;
  private final int ownK;
  private Sighting sighting;
  private List<Tap> taps;
  private List<Integer> paths = List.of(0);
  private BurstTrain train;

  /** The most power that another channel's midamble has shown, though it may not be a tap yet. */
  private double glimpsed;

  /**
   * Fits one path, and leaves the residual as it is.
   *
   * @param ownK 1, or the midamble of a traffic burst that stands in for the beacon
   */
  Beacon(Sighting sighting, int ownK, Residual residual, BeaconMidambles midambles) {
    this.ownK = ownK;
    this.taps = List.of(new Tap(ownK, 0));
    this.sighting = sighting;
    this.residual = residual;
    this.midambles = midambles;
    this.train = fit();
  }

  private BurstTrain fit() {
    Sighting now = sighting;
    List<BurstTrain.Copy> copies = new ArrayList<>();
    for (Tap tap : taps) {
      copies.add(
          new BurstTrain.Copy(tap.delay(), period -> midambles.chips(now.codeIn(period), tap.k())));
    }
    return new BurstTrain(residual, now.track(), now.track().layout().midambleChips(), copies);
  }

  /** Fits and cancels these taps in place of the present ones. One must be the beacon's own. */
  void setTaps(List<Tap> newTaps) {
    taps = List.copyOf(newTaps);
    paths = IntStream.range(0, taps.size()).filter(i -> taps.get(i).k() == ownK).boxed().toList();
    train.setCancelled(false);
    train = fit();
    train.setCancelled(true);
  }

  /** Cancels the midambles anew, and improves frequency, delays and drift as far as they go. */
  void refine() {
    Layout layout = track().layout();
    train.refit();
    train.setCancelled(true);
    for (int i = 0; i < MOST_STEPS; i++) {
      List<Despread> bursts = train.despread(strongestPath());
      double omega = FrequencyEstimator.coarse(track(), bursts);
      TimingStep step = TimingStep.of(train, taps.size(), bursts, residual);
      // By the Cramer-Rao bound. A step that noise could have made cancels next to nothing more.
      double deviation = Math.sqrt(6 / Despread.score(bursts)) / train.length();
      if (step.settled()
          && Math.abs(omega - track().omega()) < Math.max(layout.omega(SETTLED_HZ), deviation)) {
        return;
      }
      sighting = new Sighting(sighting.code(), track().withOmega(omega).withDrift(step.drift()));
      setTaps(IntStream.range(0, taps.size()).mapToObj(tap -> moved(tap, step)).toList());
    }
  }

  private Tap moved(int index, TimingStep step) {
    Tap tap = taps.get(index);
    double limit = track().layout().echoChips() + 1;
    return new Tap(tap.k(), Math.max(-limit, Math.min(limit, tap.delay() + step.delays()[index])));
  }

  Sighting sighting() {
    return sighting;
  }

  BurstTrack track() {
    return sighting.track();
  }

  List<Tap> taps() {
    return taps;
  }

  /** The fit, whose copies are the taps. */
  BurstTrain train() {
    return train;
  }

  /** The numbers of the taps that are the beacon's own. */
  List<Integer> paths() {
    return paths;
  }

  int strongestPath() {
    int strongest = paths.get(0);
    for (int path : paths) {
      strongest = train.power(path) > train.power(strongest) ? path : strongest;
    }
    return strongest;
  }

  /** Notes the power at a peak. Many midambles of like power keep each other from being taps. */
  void glimpse(Tap tap, double power) {
    glimpsed = tap.k() == ownK ? glimpsed : Math.max(glimpsed, power);
  }

  /** Whether other channels' midambles hold a good share of its power. */
  boolean sharesSlot() {
    double others = 0;
    for (int tap = 0; tap < taps.size(); tap++) {
      others += taps.get(tap).k() == ownK ? 0 : train.power(tap);
    }
    return Math.max(others, glimpsed) > SHARED_SLOT * train.power(strongestPath());
  }

  /** The energy that is left in the middle of its midambles, where no cell's data reaches. */
  double din() {
    int edge = track().layout().echoChips();
    double delay = train.delay(strongestPath()) + edge;
    double energy = 0;
    for (BurstTrain.Fit fit : train.fits()) {
      energy += residual.energy(track().start(fit.period()) + delay, train.length() - 2 * edge);
    }
    return energy;
  }

  Evidence evidence(int tap) {
    return Evidence.of(train.despread(tap), residual.math);
  }

  /** The turn of phase from the middle of a midamble to that of a sync burst in the same slot. */
  double turnTo(SyncPattern.Slot slot, double omega) {
    return omega * (slot.offset() + (slot.length() - train.length()) / 2.0);
  }
}
