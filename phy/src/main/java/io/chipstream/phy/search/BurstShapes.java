package io.chipstream.phy.search;

import io.chipstream.kernels.SearchKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.MatchedFilter;
import java.util.ArrayList;
import java.util.List;

/**
 * The samples that each copy of a burst gives with a gain of 1. Periods share them if they send the
 * same chips at the same fraction of a chip, as most do unless the clock drifts.
 */
final class BurstShapes {
  private final Residual residual;
  private final List<BurstTrain.Copy> copies;
  private final int period;
  private final double start;
  private final int first;
  private final int span;
  private final List<ComplexBuffer> chips = new ArrayList<>();
  private final List<ComplexBuffer> shapes = new ArrayList<>();
  private final List<ComplexBuffer> slopes = new ArrayList<>();
  private final LeastSquares squares;

  /** Shapes the burst of a period, which starts at chip {@code start} and is turned by a tone. */
  BurstShapes(
      Residual residual,
      List<BurstTrain.Copy> copies,
      int period,
      double start,
      ComplexBuffer tone) {
    this.residual = residual;
    this.copies = copies;
    this.period = period;
    this.start = start;
    double earliest = Double.POSITIVE_INFINITY;
    double latest = Double.NEGATIVE_INFINITY;
    for (BurstTrain.Copy copy : copies) {
      earliest = Math.min(earliest, copy.delay());
      latest = Math.max(latest, copy.delay());
    }
    first = (int) Math.floor(start + earliest) - Residual.REACH - 1;
    int reached = (int) (start + latest - first) + tone.length() + Residual.REACH + 1;
    // Whole vectors spare the kernels their scalar tails.
    span = (reached + SearchKernel.RUN - 1) & -SearchKernel.RUN;
    for (BurstTrain.Copy copy : copies) {
      ComplexBuffer turning = residual.math.product(copy.chips().apply(period), tone);
      double delay = start + copy.delay() - first;
      chips.add(turning);
      shapes.add(residual.shape(turning, residual.pulse.delayed(delay).shape(), (int) delay, span));
    }
    squares = new LeastSquares(shapes, residual.math);
  }

  /** Whether they also serve the burst of another period. */
  boolean serve(int otherPeriod, double otherStart) {
    double moved = otherStart - Math.rint(otherStart - start);
    for (BurstTrain.Copy copy : copies) {
      if (Math.round((moved + copy.delay()) * MatchedFilter.STEPS)
              != Math.round((start + copy.delay()) * MatchedFilter.STEPS)
          || !copy.chips().apply(period).equals(copy.chips().apply(otherPeriod))) {
        return false;
      }
    }
    return true;
  }

  /** The chip at which the shapes begin, for a burst that they serve. */
  int first(double burstStart) {
    return first + (int) Math.rint(burstStart - start);
  }

  /** A copy's chips, at the track's frequency. */
  ComplexBuffer chips(int copy) {
    return chips.get(copy);
  }

  ComplexBuffer shape(int copy) {
    return shapes.get(copy);
  }

  /** The derivative of a copy's shape by its delay. */
  ComplexBuffer slope(int copy) {
    while (slopes.size() <= copy) {
      double delay = start + copies.get(slopes.size()).delay() - first;
      slopes.add(
          residual.shape(chips.get(slopes.size()), residual.slopeTaps(delay), (int) delay, span));
    }
    return slopes.get(copy);
  }

  LeastSquares squares() {
    return squares;
  }
}
