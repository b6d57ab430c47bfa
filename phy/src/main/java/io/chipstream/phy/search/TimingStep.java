package io.chipstream.phy.search;

import io.chipstream.phy.dsp.ChipMath;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * One Gauss-Newton step towards the delays and the clock drift that leave the least of a cell's
 * midambles in the residual.
 *
 * @param delays the change of each tap's delay, in chips
 * @param drift the new drift
 * @param settled whether it is too short to matter, or no longer than noise would make it
 */
record TimingStep(double[] delays, double drift, boolean settled) {
  /** Beyond this, the pulse is too far from its tangent. */
  private static final double LONGEST_CHIPS = 0.3;

  /** A step this short leaves less than -40 dB. */
  private static final double SETTLED_CHIPS = 0.005;

  /**
   * The standard deviations by which a drift must differ from the one expected. Without a drift,
   * the periods share their {@link BurstShapes}.
   */
  private static final double DRIFT_DEVIATIONS = 2.5;

  /**
   * The step for a train that is cancelled.
   *
   * @param bursts those of any one tap, for the noise in each period
   */
  static TimingStep of(BurstTrain train, int taps, List<Despread> bursts, Residual residual) {
    BurstTrack track = train.track();
    Layout layout = track.layout();
    double[] delays = new double[taps];
    boolean settled = true;
    // The prior keeps the drift of a short or faint train near the one expected.
    double driftWeight = 1 / (2 * Layout.MAX_DRIFT * Layout.MAX_DRIFT);
    double driftPull = (layout.meanDrift() - track.drift()) * driftWeight;
    for (int tap = 0; tap < taps; tap++) {
      Line line = lateness(train, tap, bursts, residual);
      delays[tap] = limited(line.pull / line.weight, LONGEST_CHIPS);
      settled &= Math.abs(delays[tap]) < SETTLED_CHIPS || 2 * line.pull * line.pull < line.weight;
      double scatter = line.scatter(bursts.size());
      driftPull += line.slopePull() / scatter;
      driftWeight += line.slopeWeight() / scatter;
    }
    double halfWindow = layout.windowChips() / 2.0;
    double deviation = 1 / Math.sqrt(2 * driftWeight);
    double step = limited(driftPull / driftWeight, LONGEST_CHIPS / halfWindow);
    double excess = limited(track.drift() + step - layout.meanDrift(), 4 * Layout.MAX_DRIFT);
    boolean shows =
        Math.abs(excess)
            >= Math.max(
                SETTLED_CHIPS / halfWindow,
                Math.min(DRIFT_DEVIATIONS * deviation, LONGEST_CHIPS / 2 / halfWindow));
    double drift = layout.meanDrift() + (shows ? excess : 0);
    settled &= Math.abs(drift - track.drift()) < Math.max(SETTLED_CHIPS / halfWindow, deviation);
    return new TimingStep(delays, drift, settled);
  }

  /** The sums of a weighted regression of a tap's lateness on time. */
  private static final class Line {
    double weight = Double.MIN_NORMAL;
    double timedWeight;
    double squaredWeight;
    double pull;
    double timedPull;
    double squaredPull;

    double slopePull() {
      return timedPull - timedWeight * pull / weight;
    }

    double slopeWeight() {
      return squaredWeight - timedWeight * timedWeight / weight;
    }

    /**
     * How many times more the lateness varies about its line than noise makes it. Paths that fade
     * within one tap move it to and fro, and that is no drift.
     */
    double scatter(int periods) {
      if (periods < 4 || slopeWeight() <= 0) {
        return 1;
      }
      double left = squaredPull - pull * pull / weight - slopePull() * slopePull() / slopeWeight();
      return Math.max(1, 2 * left / (periods - 2));
    }
  }

  private static Line lateness(
      BurstTrain train, int tap, List<Despread> bursts, Residual residual) {
    Line line = new Line();
    for (int i = 0; i < bursts.size(); i++) {
      BurstTrain.Fit fit = train.fits().get(i);
      double start = train.track().start(fit.period()) + train.delay(tap);
      double unit = train.length() * residual.pulse.delayed(start).curvature();
      double noise = bursts.get(i).noise();
      Complex gain = fit.gains()[tap];
      Complex error = residual.project(fit.shapes().slope(tap), fit.first());
      double pull =
          (error.getReal() * gain.getReal() + error.getImaginary() * gain.getImaginary()) / noise;
      double weight = ChipMath.power(gain) * unit / noise;
      double time = train.track().fromMiddle(fit.period());
      line.weight += weight;
      line.timedWeight += weight * time;
      line.squaredWeight += weight * time * time;
      line.pull += pull;
      line.timedPull += pull * time;
      line.squaredPull += pull * pull / (weight + Double.MIN_NORMAL);
    }
    return line;
  }

  private static double limited(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}
