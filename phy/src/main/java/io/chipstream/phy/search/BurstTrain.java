package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.MatchedFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.math3.complex.Complex;

/**
 * One recurring burst of a cell, fitted to the residual as a sum of delayed copies of known chips.
 * Every period has gains of its own, so fading and small errors of frequency do no harm.
 */
final class BurstTrain {
  /** One copy of the burst: its delay after the track, and its chips in each period. */
  record Copy(double delay, IntFunction<ComplexBuffer> chips) {}

  /**
   * The fit in one period.
   *
   * @param gains those of each copy, with the phase that it has in its middle
   * @param first the chip at which the shapes begin
   */
  record Fit(int period, BurstShapes shapes, Complex[] gains, int first) {}

  private final Residual residual;
  private final BurstTrack track;
  private final List<Copy> copies;
  private final int length;
  private final List<Fit> fits = new ArrayList<>();
  private final double[] delays;
  private final double[] powers;
  private boolean cancelled;

  /** Fits bursts of {@code length} chips, and leaves the residual as it is. */
  BurstTrain(Residual residual, BurstTrack track, int length, List<Copy> copies) {
    this.residual = residual;
    this.track = track;
    this.length = length;
    this.copies = new ArrayList<>(copies);
    this.delays = new double[copies.size()];
    Arrays.setAll(delays, copy -> copies.get(copy).delay());
    this.powers = new double[delays.length];
    ComplexBuffer tone = residual.tone(track.omega(), length);
    List<BurstShapes> made = new ArrayList<>();
    for (int period : track.periods(length)) {
      BurstShapes shapes = shapesFor(period, tone, made);
      fits.add(
          new Fit(period, shapes, new Complex[copies.size()], shapes.first(track.start(period))));
    }
    refit();
  }

  private BurstShapes shapesFor(int period, ComplexBuffer tone, List<BurstShapes> made) {
    double start = track.start(period);
    for (BurstShapes shapes : made) {
      if (shapes.serve(period, start)) {
        return shapes;
      }
    }
    made.add(new BurstShapes(residual, copies, period, start, tone));
    return made.get(made.size() - 1);
  }

  /** Fits the gains to the residual as it now is. Bursts that are cancelled stay so. */
  void refit() {
    double[] re = new double[copies.size()];
    double[] im = new double[copies.size()];
    Arrays.fill(powers, 0);
    for (Fit fit : fits) {
      Complex[] gains = fit.gains();
      for (int copy = 0; copy < gains.length; copy++) {
        Complex projection = residual.project(fit.shapes().shape(copy), fit.first());
        re[copy] = projection.getReal();
        im[copy] = projection.getImaginary();
      }
      if (cancelled) {
        fit.shapes().squares().addProjections(gains, re, im);
      }
      fit.shapes().squares().solve(re, im);
      for (int copy = 0; copy < gains.length; copy++) {
        if (cancelled) {
          double backRe = gains[copy].getReal() - re[copy];
          double backIm = gains[copy].getImaginary() - im[copy];
          residual.add(fit.shapes().shape(copy), fit.first(), backRe, backIm);
        }
        gains[copy] = new Complex(re[copy], im[copy]);
        powers[copy] += ChipMath.power(gains[copy]) / fits.size();
      }
    }
  }

  /** Takes the fitted bursts out of the residual, or puts them back. */
  void setCancelled(boolean wanted) {
    if (wanted == cancelled) {
      return;
    }
    cancelled = wanted;
    int sign = wanted ? -1 : 1;
    for (Fit fit : fits) {
      for (int copy = 0; copy < delays.length; copy++) {
        Complex gain = fit.gains()[copy];
        residual.add(
            fit.shapes().shape(copy),
            fit.first(),
            sign * gain.getReal(),
            sign * gain.getImaginary());
      }
    }
  }

  BurstTrack track() {
    return track;
  }

  int length() {
    return length;
  }

  List<Fit> fits() {
    return fits;
  }

  Optional<Fit> fitIn(int period) {
    int index = fits.isEmpty() ? -1 : period - fits.get(0).period();
    return index >= 0 && index < fits.size() ? Optional.of(fits.get(index)) : Optional.empty();
  }

  double delay(int copy) {
    return delays[copy];
  }

  /** The mean power of one copy, with the noise of its gains. */
  double power(int copy) {
    return powers[copy];
  }

  /** The mean energy of all the copies together, in which close ones may cancel each other. */
  double energy() {
    double energy = 0;
    for (Fit fit : fits) {
      energy += fit.shapes().squares().energy(fit.gains()) / fits.size();
    }
    return energy;
  }

  /** The bursts of one copy, as they are received with everything else that is cancelled gone. */
  List<Despread> despread(int copy) {
    List<Despread> bursts = new ArrayList<>(fits.size());
    for (Fit fit : fits) {
      double start = track.start(fit.period()) + delay(copy);
      MatchedFilter.Delayed pulse = residual.pulse.delayed(start);
      ComplexBuffer chips = fit.shapes().chips(copy);
      ComplexBuffer received = new ComplexBuffer(length);
      residual.read(start, pulse.matched(), received, 0, length);
      if (cancelled) {
        Complex gain = fit.gains()[copy];
        residual.math.add(
            chips, gain.getReal() * pulse.gain(), gain.getImaginary() * pulse.gain(), received);
      }
      residual.math.despreadInPlace(received, chips);
      bursts.add(Despread.of(fit.period(), start, received, residual.math));
    }
    return bursts;
  }
}
