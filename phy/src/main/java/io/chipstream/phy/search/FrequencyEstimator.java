package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Finds a cell's frequency over ever longer stretches: within its midambles, from midamble to sync,
 * and from period to period. Each is more precise than the last, and has aliases that the last
 * picks among.
 */
final class FrequencyEstimator {
  private static final int PIECES = 8;
  private static final double COARSE_STEP_HZ = 1000;
  private static final int COARSE_STEPS = (int) Math.round(2 * Tuning.REACH_HZ / COARSE_STEP_HZ);

  /** The factors for each coarse frequency, by the turn that one step gives a piece. */
  private static final Map<Double, double[][]> COARSE_FACTORS = new ConcurrentHashMap<>();

  /** The window is added coherently only if that keeps this much of its amplitude. */
  private static final double COHERENCE = 0.8;

  /**
   * The sums of a burst's pieces, weighted and mixed down by the track's frequency.
   *
   * @param time that of the first piece's middle
   */
  private record Burst(double time, int pieceChips, ComplexBuffer pieces) {}

  private record Peak(double omega, double power) {}

  private final BurstTrack track;
  private final ChipMath math;
  private final Map<Integer, List<Burst>> bySlot = new LinkedHashMap<>();

  /** Starts from the frequency at which the bursts to come were despread. */
  FrequencyEstimator(BurstTrack track, ChipMath math) {
    this.track = track;
    this.math = math;
  }

  /** The frequency in radians a chip that a track's midambles alone show, sought far and wide. */
  static double coarse(BurstTrack track, List<Despread> midambles) {
    int pieceChips = track.layout().midambleChips() / PIECES;
    PieceProducts products = new PieceProducts(PIECES);
    double[] re = new double[PIECES];
    double[] im = new double[PIECES];
    for (Despread burst : midambles) {
      burst.sumPieces(re, im);
      products.add(re, im, 1 / (burst.noise() * burst.noise()));
    }
    double step = track.layout().omega(COARSE_STEP_HZ);
    double[][] factors =
        COARSE_FACTORS.computeIfAbsent(step * pieceChips, FrequencyEstimator::coarseFactors);
    double[] powers = new double[factors.length];
    for (int i = 0; i < powers.length; i++) {
      powers[i] = products.power(factors[i]);
    }
    return track.omega() + vertex(powers, 0, step).omega();
  }

  private static double[][] coarseFactors(double turn) {
    return IntStream.rangeClosed(-COARSE_STEPS, COARSE_STEPS)
        .mapToObj(steps -> PieceProducts.factors(PIECES, steps * turn))
        .toArray(double[][]::new);
  }

  /**
   * Adds bursts.
   *
   * @param slot 0 for those of the beacon's slot, 1 for those of slot k + 8
   */
  void add(List<Despread> bursts, int slot, double amplitude) {
    double[] re = new double[PIECES];
    double[] im = new double[PIECES];
    for (Despread burst : bursts) {
      int length = burst.chips().length();
      double middle = burst.start() + (length - 1) / 2.0;
      Complex weight = ChipMath.phasor(-track.omega() * middle).multiply(amplitude / burst.noise());
      burst.sumPieces(re, im);
      ComplexBuffer pieces = new ComplexBuffer(PIECES);
      for (int i = 0; i < PIECES; i++) {
        pieces.re()[i] = (float) (re[i] * weight.getReal() - im[i] * weight.getImaginary());
        pieces.im()[i] = (float) (re[i] * weight.getImaginary() + im[i] * weight.getReal());
      }
      int count = length / PIECES;
      bySlot
          .computeIfAbsent(2 * burst.period() + slot, k -> new ArrayList<>())
          .add(new Burst(burst.start() + (count - 1) / 2.0, count, pieces));
    }
  }

  /** The best estimate near the track's frequency. */
  double fine() {
    Layout layout = track.layout();
    double withinSlots = peak(bySlot.values(), 0, layout.omega(1500), layout.omega(50)).omega();
    List<Burst> all = bySlot.values().stream().flatMap(List::stream).toList();
    double step = Math.PI / 4 / layout.windowChips();
    Peak whole = peak(List.of(all), withinSlots, layout.omega(500), step);
    double apart = 0;
    for (List<Burst> slot : bySlot.values()) {
      apart += Math.sqrt(power(turned(slot, whole.omega(), true)));
    }
    boolean coherent = Math.sqrt(whole.power()) >= COHERENCE * apart;
    return track.omega() + (coherent ? whole.omega() : withinSlots);
  }

  /** The peak of the summed periodograms of groups of bursts. */
  private Peak peak(Collection<List<Burst>> groups, double centre, double range, double step) {
    int half = (int) Math.round(range / step);
    double[] powers = new double[2 * half + 1];
    for (List<Burst> group : groups) {
      ComplexBuffer pieces = turned(group, centre - half * step, true);
      ComplexBuffer backwards = turned(group, -step, false);
      for (int i = 0; i < powers.length; i++) {
        powers[i] += power(pieces);
        math.despreadInPlace(pieces, backwards);
      }
    }
    return vertex(powers, centre, step);
  }

  /** Mixes down by {@code omega} the pieces of bursts, or else a 1 in the place of each. */
  private static ComplexBuffer turned(List<Burst> bursts, double omega, boolean pieces) {
    ComplexBuffer turned = new ComplexBuffer(bursts.size() * PIECES);
    for (int i = 0; i < bursts.size(); i++) {
      Burst burst = bursts.get(i);
      if (pieces) {
        burst.pieces().copyTo(0, turned, i * PIECES, PIECES);
      } else {
        Arrays.fill(turned.re(), i * PIECES, (i + 1) * PIECES, 1);
      }
      double time = burst.time() - bursts.get(0).time();
      turned.turn(i * PIECES, PIECES, -omega * time, -omega * burst.pieceChips());
    }
    return turned;
  }

  private double power(ComplexBuffer pieces) {
    double[] sum = math.moments(pieces, 0, pieces.length());
    return sum[0] * sum[0] + sum[1] * sum[1];
  }

  /** The top of the parabola through the highest of the powers about a centre. */
  private static Peak vertex(double[] powers, double centre, double step) {
    int half = powers.length / 2;
    int best = half;
    for (int i = 1; i < powers.length - 1; i++) {
      best = powers[i] > powers[best] ? i : best;
    }
    double bend = 2 * powers[best] - powers[best - 1] - powers[best + 1];
    double rise = (powers[best + 1] - powers[best - 1]) / 2;
    double vertex = bend > Math.abs(rise) ? rise / bend : 0;
    return new Peak(centre + (best - half + vertex) * step, powers[best]);
  }
}
