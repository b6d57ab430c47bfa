package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.Pulse;
import java.util.stream.IntStream;

/** A receiver's latest samples, read back at one a chip through the matched filter. */
final class SampleHistory {
  /** A frame's pilots and bursts lie within two frames, and a third may have begun. */
  private static final int FRAMES = 3;

  /** The matched filter's reach either side, in chips. */
  static final int REACH = Pulse.REACH;

  /** A clean mean this many times its own variance is the hardware's offset, not the signal's. */
  private static final double CLEAR_OFFSET = 14;

  private final ChipAlgebra algebra = new ChipAlgebra();
  private final int samplesPerChip;
  private final ComplexBuffer ring;
  private final int frameSamples;
  private final double chipRateHz;
  private long endSample;

  SampleHistory(FrameStructure structure, int samplesPerChip) {
    this.samplesPerChip = samplesPerChip;
    this.frameSamples = structure.chips() * samplesPerChip;
    this.chipRateHz = structure.chipRateHz();
    this.ring = new ComplexBuffer(FRAMES * frameSamples);
  }

  void accept(long frame, ComplexBuffer samples) {
    samples.copyTo(0, ring, (int) (frame % FRAMES) * frameSamples, frameSamples);
    endSample = (frame + 1) * frameSamples;
  }

  /** Whether the samples are finer than chips, so that {@link #read} can choose its instants. */
  boolean isOversampled() {
    return samplesPerChip > 1;
  }

  /** The first chip that has not come yet. */
  long endChip() {
    return endSample / samplesPerChip;
  }

  /**
   * Returns {@code count} chips without their DC offset. What has not come reads as silence.
   *
   * @param phase how far after each chip's instant to sample, -0.5 to 0.5; 0 unless oversampled
   * @param tunedHz the frequency offset to take out, from an arbitrary phase
   */
  ComplexBuffer read(long firstChip, double phase, int count, double tunedHz) {
    ComplexBuffer chips =
        isOversampled() ? filter(firstChip, phase, count) : samples(firstChip, count);
    removeOffset(chips);
    double omega = 2 * Math.PI * tunedHz / chipRateHz;
    return tunedHz == 0 ? chips : ChipAlgebra.turned(chips, new Span(0, count), -omega, 0);
  }

  private ComplexBuffer filter(long firstChip, double phase, int count) {
    ComplexBuffer chips = new ComplexBuffer(count);
    ComplexBuffer filtered = new ComplexBuffer(count);
    int[] offsets = IntStream.rangeClosed(0, 2 * REACH).toArray();
    float[] taps = new float[offsets.length];
    for (int branch = 0; branch < samplesPerChip; branch++) {
      for (int i = 0; i < taps.length; i++) {
        double time = i - REACH + (double) branch / samplesPerChip - phase;
        taps[i] = Pulse.ROOT_RAISED_COSINE.at((int) Math.round(time * Pulse.STEPS));
      }
      ComplexBuffer input =
          samples((firstChip - REACH) * samplesPerChip + branch, count + 2 * REACH);
      algebra.sums.filter(input.re(), 0, offsets, taps, filtered.re(), 0, count);
      algebra.sums.filter(input.im(), 0, offsets, taps, filtered.im(), 0, count);
      algebra.add(filtered, 1.0 / samplesPerChip, chips, 0);
    }
    return chips;
  }

  /** One sample of each chip, from sample {@code first}. */
  private ComplexBuffer samples(long first, int count) {
    ComplexBuffer values = new ComplexBuffer(count);
    long oldest = Math.max(0, endSample - ring.length());
    int place = Math.floorMod(first, ring.length());
    for (int i = 0; i < count; i++) {
      long sample = first + (long) i * samplesPerChip;
      if (sample >= oldest && sample < endSample) {
        values.re()[i] = ring.re()[place];
        values.im()[i] = ring.im()[place];
      }
      place +=
          place + samplesPerChip < ring.length() ? samplesPerChip : samplesPerChip - ring.length();
    }
    return values;
  }

  private void removeOffset(ComplexBuffer chips) {
    double re = 0;
    double im = 0;
    for (int n = 0; n < chips.length(); n++) {
      re += chips.re()[n];
      im += chips.im()[n];
    }
    if (re * re + im * im > CLEAR_OFFSET * algebra.dot(chips, chips)) {
      for (int n = 0; n < chips.length(); n++) {
        chips.re()[n] -= (float) (re / chips.length());
        chips.im()[n] -= (float) (im / chips.length());
      }
    }
  }
}
