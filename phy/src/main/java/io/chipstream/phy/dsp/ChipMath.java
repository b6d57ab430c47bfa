package io.chipstream.phy.dsp;

import io.chipstream.kernels.BurstKernel;
import io.chipstream.kernels.ChipKernel;
import io.chipstream.kernels.SearchKernel;
import io.chipstream.phy.ComplexBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Arithmetic on runs of complex chips. One thread uses it. */
public final class ChipMath {
  public final SearchKernel kernel = SearchKernel.create();
  public final ChipKernel chipKernel = ChipKernel.create();
  public final BurstKernel burstKernel = BurstKernel.create();
  private final float[] sum = new float[2];
  private final double[] sums = new double[3];

  public static Complex phasor(double radians) {
    return new Complex(StrictMath.cos(radians), StrictMath.sin(radians));
  }

  public static double power(Complex value) {
    return value.getReal() * value.getReal() + value.getImaginary() * value.getImaginary();
  }

  /** A tone of {@code omega} radians a chip, whose phase is zero in its middle. */
  public static ComplexBuffer tone(double omega, int chips) {
    ComplexBuffer tone = new ComplexBuffer(chips);
    Arrays.fill(tone.re(), 1);
    tone.turn(0, chips, -omega * (chips - 1) / 2, omega);
    return tone;
  }

  /** The running sum of power: entry n is the energy of the first n chips. */
  public static double[] runningEnergy(ComplexBuffer values) {
    return runningEnergy(values, new double[values.length() + 1]);
  }

  /** The same into an array that it returns. */
  public static double[] runningEnergy(ComplexBuffer values, double[] energy) {
    float[] re = values.re();
    float[] im = values.im();
    double sum = 0;
    int n = 0;
    // Four at a time, so that each addition need not wait for the last.
    for (; n + 4 <= re.length; n += 4) {
      float one = re[n] * re[n] + im[n] * im[n];
      float two = one + (re[n + 1] * re[n + 1] + im[n + 1] * im[n + 1]);
      float three = two + (re[n + 2] * re[n + 2] + im[n + 2] * im[n + 2]);
      float four = three + (re[n + 3] * re[n + 3] + im[n + 3] * im[n + 3]);
      energy[n + 1] = sum + one;
      energy[n + 2] = sum + two;
      energy[n + 3] = sum + three;
      sum += four;
      energy[n + 4] = sum;
    }
    for (; n < re.length; n++) {
      sum += re[n] * re[n] + im[n] * im[n];
      energy[n + 1] = sum;
    }
    return energy;
  }

  /** Multiplies chip n by the real {@code weights[n]}. */
  public static void weigh(ComplexBuffer values, float[] weights) {
    for (float[] part : List.of(values.re(), values.im())) {
      for (int n = 0; n < part.length; n++) {
        part[n] *= weights[n];
      }
    }
  }

  /**
   * Returns {@code values} with chip n turned by {@code omega (n - middle)}, and zero off a span.
   */
  public static ComplexBuffer turned(ComplexBuffer values, Span span, double omega, double middle) {
    ComplexBuffer turned = new ComplexBuffer(values.length());
    values.copyTo(span.start(), turned, span.start(), span.chips());
    turned.turn(span.start(), span.chips(), omega * (span.start() - middle), omega);
    return turned;
  }

  /** The sum over a span of {@code a[n + lag] conj(b[n])}. */
  public Complex correlate(ComplexBuffer a, int lag, ComplexBuffer b, Span span) {
    return correlate(a, span.start() + lag, b, span.start(), span.chips());
  }

  /** The real part of the inner product of two whole buffers. */
  public double dot(ComplexBuffer a, ComplexBuffer b) {
    return correlate(a, b).getReal();
  }

  /** The sum of a conj(b) over the length of {@code b}. */
  public Complex correlate(ComplexBuffer a, ComplexBuffer b) {
    return correlate(a, 0, b, 0, b.length());
  }

  public Complex correlate(ComplexBuffer a, int aStart, ComplexBuffer b, int bStart, int count) {
    kernel.correlate(a.re(), a.im(), aStart, b.re(), b.im(), bStart, count, sum);
    return new Complex(sum[0], sum[1]);
  }

  /** The two parts of a run's sum, and its energy. They hold until the next call of any method. */
  public double[] moments(ComplexBuffer values, int start, int count) {
    burstKernel.moments(values.re(), values.im(), start, count, sums);
    return sums;
  }

  public double energy(ComplexBuffer a) {
    return correlate(a, a).getReal();
  }

  public void multiply(ComplexBuffer a, ComplexBuffer b) {
    multiply(a, b, a.length());
  }

  /** Takes the sixteen Hadamard rows of each 16 chips to their chips, or chips to rows. */
  public void hadamard(ComplexBuffer values) {
    chipKernel.hadamard16(values.re(), values.im(), 0, values.length());
  }

  /** Multiplies the first {@code count} values of {@code a} by those of {@code b}. */
  public void multiply(ComplexBuffer a, ComplexBuffer b, int count) {
    chipKernel.multiply(a.re(), a.im(), 0, count, b.re(), b.im());
  }

  public ComplexBuffer product(ComplexBuffer a, ComplexBuffer b) {
    ComplexBuffer product = a.copy();
    multiply(product, b, a.length());
    return product;
  }

  /** The product of a and conj(b), chip by chip. */
  public ComplexBuffer despread(ComplexBuffer a, ComplexBuffer b) {
    ComplexBuffer product = new ComplexBuffer(b.re().clone(), new float[b.length()]);
    chipKernel.addScaled(b.im(), 0, -1, product.im(), 0, b.length());
    multiply(product, a, b.length());
    return product;
  }

  /** Multiplies {@code values} by the conjugate of {@code chips}. */
  public void despreadInPlace(ComplexBuffer values, ComplexBuffer chips) {
    burstKernel.despread(values.re(), values.im(), chips.re(), chips.im());
  }

  /** Adds {@code gain} times {@code source} to {@code target}. */
  public void add(ComplexBuffer source, Complex gain, ComplexBuffer target) {
    add(source, new Span(0, source.length()), gain, target, 0);
  }

  /** The same with the gain's two parts. */
  public void add(ComplexBuffer source, double gainRe, double gainIm, ComplexBuffer target) {
    add(source, new Complex(gainRe, gainIm), target);
  }

  /** The same with a real gain, from chip {@code at} of the target. */
  public void add(ComplexBuffer source, double gain, ComplexBuffer target, int at) {
    add(source, 0, (float) gain, target, at, source.length());
  }

  /** Over a span, adds {@code gain source[n]} to {@code target[n + lag]}. */
  public void add(ComplexBuffer source, Span span, Complex gain, ComplexBuffer target, int lag) {
    burstKernel.addScaled(
        target.re(),
        target.im(),
        span.start() + lag,
        source.re(),
        source.im(),
        span.start(),
        span.chips(),
        (float) gain.getReal(),
        (float) gain.getImaginary());
  }

  public void add(
      ComplexBuffer source, int start, float scale, ComplexBuffer target, int at, int count) {
    chipKernel.addScaled(source.re(), start, scale, target.re(), at, count);
    chipKernel.addScaled(source.im(), start, scale, target.im(), at, count);
  }

  /** Filters I and Q alike; see {@link SearchKernel#filter}. */
  public void filter(
      ComplexBuffer source,
      int start,
      int[] offsets,
      float[] taps,
      ComplexBuffer target,
      int at,
      int count) {
    burstKernel.filter(
        source.re(), source.im(), start, offsets, taps, target.re(), target.im(), at, count);
  }
}
