package io.chipstream.phy.propagation;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.kernels.PolarKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.Collections;

/** Turns values and draws Gaussian noise. One thread uses it. */
final class Phasors {
  private static final PolarKernel KERNEL = PolarKernel.create();
  private static final int MOST = Chunk.CHIPS * Collections.max(ReceiverSetup.SAMPLES_PER_CHIP);
  private static final float[] ZEROS = new float[FadingTaps.MAX_BLOCKS];

  private final float[] radii = new float[MOST];
  private final int[] angles = new int[MOST];

  /** Adds the first {@code count} values, value i turned by {@code turns + i step} whole turns. */
  void addTurned(
      ComplexBuffer values, double turns, double step, ComplexBuffer out, int start, int count) {
    setAngles(turns, step, count);
    KERNEL.addTurned(values.re(), values.im(), angles, out.re(), start, out.im(), start, count);
  }

  /** Adds a tone whose amplitude is a straight line to a row of a {@link FadingTaps}'s gains. */
  void addTone(double amplitude, double slope, double turns, double step, float[] gains, int row) {
    int count = FadingTaps.MAX_BLOCKS;
    setAngles(turns, step, count);
    for (int i = 0; i < count; i++) {
      radii[i] = (float) (amplitude + i * slope);
    }
    KERNEL.addTurned(radii, ZEROS, angles, gains, row, gains, row + FadingTaps.IMAGINARY, count);
  }

  /** Writes white Gaussian noise that depends on the key alone. */
  void drawNoise(long key, float rms, ComplexBuffer out, int start, int count) {
    KERNEL.drawGaussian(key, rms, radii, angles, count);
    KERNEL.toCartesian(radii, angles, out.re(), out.im(), start, count);
  }

  private void setAngles(double turns, double step, int count) {
    long angle = fraction(turns);
    long increment = fraction(step);
    for (int i = 0; i < count; i++, angle += increment) {
      angles[i] = (int) (angle >>> 32);
    }
  }

  /** The part of a turn, in 2^-64ths. */
  private static long fraction(double turns) {
    return (long) ((turns - Math.rint(turns)) * 0x1p63) << 1;
  }
}
