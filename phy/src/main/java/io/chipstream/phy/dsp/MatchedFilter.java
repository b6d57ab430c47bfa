package io.chipstream.phy.dsp;

import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * The filter that is matched to a chip as a receiver's samples show it. At one sample a chip they
 * are already matched, and it only interpolates.
 *
 * <p>Taps are laid out by sample phase, and within a phase by chip from {@code -reach} to {@code
 * reach}. They are tabled, when first asked for, for a chip that comes a fraction of a chip late.
 */
public final class MatchedFilter {
  /** The fractions of a chip to which a delay is rounded. */
  public static final int STEPS = 256;

  private static final Map<List<Integer>, MatchedFilter> MADE = new ConcurrentHashMap<>();

  /**
   * The pulse at one fractional delay.
   *
   * @param shape for each sample phase, the taps that make samples from chips
   * @param matched the filter that gives chips back; it leaves the noise in one chip rate
   * @param gain what {@code matched} makes of a chip of 1; below 1 only at one sample a chip
   * @param slope the derivative of {@code matched} by the delay
   * @param curvature what {@code slope} makes of a chip of 1, for each chip that it is late
   */
  public record Delayed(
      float[][] shape, float[] matched, double gain, float[] slope, double curvature) {}

  private final int samplesPerChip;
  private final int reach;
  private final int phaseTaps;
  private final AtomicReferenceArray<Delayed> table = new AtomicReferenceArray<>(2 * STEPS + 1);

  private MatchedFilter(int samplesPerChip, int reach) {
    this.samplesPerChip = samplesPerChip;
    this.reach = reach;
    this.phaseTaps = 2 * reach + 1;
  }

  /**
   * The filter cut to {@code reach} chips either side; {@link Pulse#REACH} takes the whole pulse.
   */
  public static MatchedFilter of(int samplesPerChip, int reach) {
    return MADE.computeIfAbsent(
        List.of(samplesPerChip, reach), key -> new MatchedFilter(samplesPerChip, reach));
  }

  /** The pulse that is late by the fractional part of {@code chips}. */
  public Delayed delayed(double chips) {
    return lateBy(chips - Math.floor(chips));
  }

  private Delayed lateBy(double chips) {
    int step = (int) Math.round(chips * STEPS);
    Delayed delayed = table.get(STEPS + step);
    if (delayed == null) {
      delayed = tabled((double) step / STEPS);
      table.set(STEPS + step, delayed);
    }
    return delayed;
  }

  /**
   * Filters samples into chips, leaving out the filter's reach at both ends.
   *
   * @param delay how late the chips come, -1 to 1
   * @param omega the frequency to which the filter is moved, in radians a chip
   */
  public ComplexBuffer apply(ComplexBuffer samples, double delay, double omega, ChipMath math) {
    int count = samples.length() / samplesPerChip - 2 * reach;
    int[] offsets = IntStream.range(0, phaseTaps).toArray();
    ComplexBuffer chips = new ComplexBuffer(count);
    ComplexBuffer filtered = new ComplexBuffer(count);
    ComplexBuffer input = new ComplexBuffer(count + 2 * reach);
    for (int phase = 0; phase < samplesPerChip; phase++) {
      for (int n = 0; n < input.length(); n++) {
        input.re()[n] = samples.re()[n * samplesPerChip + phase];
        input.im()[n] = samples.im()[n * samplesPerChip + phase];
      }
      ComplexBuffer taps =
          new ComplexBuffer(lateBy(delay).shape()[phase].clone(), new float[phaseTaps]);
      if (omega != 0) {
        double first = (double) phase / samplesPerChip - delay - reach;
        taps.turn(0, phaseTaps, -omega * first, -omega);
        math.filter(input, 0, offsets, taps.im(), filtered, 0, count);
        math.add(filtered, Complex.I.divide(samplesPerChip), chips);
      }
      math.filter(input, 0, offsets, taps.re(), filtered, 0, count);
      math.add(filtered, 1.0 / samplesPerChip, chips, 0);
    }
    return chips;
  }

  private Delayed tabled(double delay) {
    double[] pulse = sampled(delay);
    double[] later = sampled(delay + 0.5 / STEPS);
    double[] slope = sampled(delay - 0.5 / STEPS);
    Arrays.setAll(slope, i -> (later[i] - slope[i]) * STEPS);
    float[][] shape = new float[samplesPerChip][];
    Arrays.setAll(
        shape, p -> scaled(Arrays.copyOfRange(pulse, p * phaseTaps, (p + 1) * phaseTaps), 1));
    double gain = Math.sqrt(energy(pulse));
    return new Delayed(
        shape,
        scaled(pulse, 1 / (gain * samplesPerChip)),
        gain,
        scaled(slope, 1.0 / samplesPerChip),
        energy(slope));
  }

  private double[] sampled(double delay) {
    double[] taps = new double[samplesPerChip * phaseTaps];
    for (int i = 0; i < taps.length; i++) {
      int phase = i / phaseTaps;
      double t = i % phaseTaps - reach + (double) phase / samplesPerChip - delay;
      taps[i] = Pulse.forSamplesPerChip(samplesPerChip).valueAt(t);
    }
    return taps;
  }

  private double energy(double[] taps) {
    return Arrays.stream(taps).map(tap -> tap * tap).sum() / samplesPerChip;
  }

  private static float[] scaled(double[] taps, double scale) {
    float[] scaled = new float[taps.length];
    for (int i = 0; i < taps.length; i++) {
      scaled[i] = (float) (taps[i] * scale);
    }
    return scaled;
  }
}
