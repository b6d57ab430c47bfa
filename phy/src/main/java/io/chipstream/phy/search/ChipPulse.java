package io.chipstream.phy.search;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * A chip as a receiver's samples show it: a raised cosine at one sample a chip, else its root.
 *
 * <p>Taps are laid out by sample phase, and within a phase by chip from {@code -REACH} to {@code
 * REACH}. They are tabled for a chip that comes a fraction of a chip late.
 */
final class ChipPulse {
  static final int REACH = 8;
  static final int TAPS = 2 * REACH + 1;

  private static final double ROLL_OFF = 0.22;
  private static final int STEPS = 256;
  private static final Map<Integer, ChipPulse> BY_RATE = new ConcurrentHashMap<>();

  /**
   * The pulse at one fractional delay.
   *
   * @param shape for each sample phase, the taps that make samples from chips
   * @param matched the filter that gives chips back; it leaves the noise in one chip rate
   * @param gain what {@code matched} makes of a chip of 1; below 1 only at one sample a chip
   * @param slope the derivative of {@code matched} by the delay
   * @param curvature what {@code slope} makes of a chip of 1, for each chip that it is late
   */
  record Delayed(float[][] shape, float[] matched, double gain, float[] slope, double curvature) {}

  private final int samplesPerChip;
  private final List<Delayed> table;

  private ChipPulse(int samplesPerChip) {
    this.samplesPerChip = samplesPerChip;
    this.table = IntStream.rangeClosed(0, STEPS).mapToObj(i -> tabled((double) i / STEPS)).toList();
  }

  static ChipPulse of(int samplesPerChip) {
    return BY_RATE.computeIfAbsent(samplesPerChip, ChipPulse::new);
  }

  /** The pulse that is late by the fractional part of {@code chips}. */
  Delayed delayed(double chips) {
    return table.get((int) Math.round((chips - Math.floor(chips)) * STEPS));
  }

  private Delayed tabled(double delay) {
    double[] pulse = sampled(delay);
    double[] later = sampled(delay + 0.5 / STEPS);
    double[] slope = sampled(delay - 0.5 / STEPS);
    Arrays.setAll(slope, i -> (later[i] - slope[i]) * STEPS);
    float[][] shape = new float[samplesPerChip][];
    Arrays.setAll(shape, p -> scaled(Arrays.copyOfRange(pulse, p * TAPS, (p + 1) * TAPS), 1));
    double gain = Math.sqrt(energy(pulse));
    return new Delayed(
        shape,
        scaled(pulse, 1 / (gain * samplesPerChip)),
        gain,
        scaled(slope, 1.0 / samplesPerChip),
        energy(slope));
  }

  private double[] sampled(double delay) {
    double[] taps = new double[samplesPerChip * TAPS];
    for (int i = 0; i < taps.length; i++) {
      int phase = i / TAPS;
      double t = i % TAPS - REACH + (double) phase / samplesPerChip - delay;
      taps[i] = samplesPerChip == 1 ? raisedCosine(t) : rootRaisedCosine(t);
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

  /** Also the correlation of two matched pulses that lie {@code t} chips apart. */
  static double raisedCosine(double t) {
    return sinc(t) * Math.PI / 4 * (sinc(ROLL_OFF * t + 0.5) + sinc(ROLL_OFF * t - 0.5));
  }

  /** Written as a sum of sincs, which has no singular points. */
  private static double rootRaisedCosine(double t) {
    double upper = sinc(ROLL_OFF * t + 0.25) * StrictMath.cos(Math.PI * (t + 0.25));
    double lower = sinc(ROLL_OFF * t - 0.25) * StrictMath.cos(Math.PI * (t - 0.25));
    return (1 - ROLL_OFF) * sinc((1 - ROLL_OFF) * t) + ROLL_OFF * (upper + lower);
  }

  static double sinc(double x) {
    return x == 0 ? 1 : StrictMath.sin(Math.PI * x) / (Math.PI * x);
  }
}
