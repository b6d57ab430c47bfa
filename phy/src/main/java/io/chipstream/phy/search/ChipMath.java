package io.chipstream.phy.search;

import io.chipstream.kernels.ChipKernel;
import io.chipstream.kernels.SearchKernel;
import io.chipstream.phy.ComplexBuffer;
import org.apache.commons.math3.complex.Complex;

/** Arithmetic on runs of complex chips. One thread uses it. */
final class ChipMath {
  final SearchKernel kernel = SearchKernel.create();
  private final ChipKernel chipKernel = ChipKernel.create();
  private final float[] sum = new float[2];

  static Complex phasor(double radians) {
    return new Complex(StrictMath.cos(radians), StrictMath.sin(radians));
  }

  static double power(Complex value) {
    return value.getReal() * value.getReal() + value.getImaginary() * value.getImaginary();
  }

  /** A tone of {@code omega} radians a chip, whose phase is zero in its middle. */
  static ComplexBuffer tone(double omega, int chips) {
    ComplexBuffer tone = new ComplexBuffer(chips);
    Complex step = phasor(omega);
    Complex first = phasor(-omega * (chips - 1) / 2);
    double re = first.getReal();
    double im = first.getImaginary();
    for (int i = 0; i < chips; i++) {
      tone.re()[i] = (float) re;
      tone.im()[i] = (float) im;
      double next = re * step.getReal() - im * step.getImaginary();
      im = re * step.getImaginary() + im * step.getReal();
      re = next;
    }
    return tone;
  }

  /** The sum of a conj(b) over the length of {@code b}. */
  Complex correlate(ComplexBuffer a, ComplexBuffer b) {
    return correlate(a, 0, b, 0, b.length());
  }

  Complex correlate(ComplexBuffer a, int aStart, ComplexBuffer b, int bStart, int count) {
    kernel.correlate(a.re(), a.im(), aStart, b.re(), b.im(), bStart, count, sum);
    return new Complex(sum[0], sum[1]);
  }

  double energy(ComplexBuffer a) {
    return correlate(a, a).getReal();
  }

  /** Multiplies the first {@code count} values of {@code a} by those of {@code b}. */
  void multiply(ComplexBuffer a, ComplexBuffer b, int count) {
    chipKernel.multiply(a.re(), a.im(), 0, count, b.re(), b.im());
  }

  ComplexBuffer product(ComplexBuffer a, ComplexBuffer b) {
    ComplexBuffer product = a.copy();
    multiply(product, b, a.length());
    return product;
  }

  /** The product of a and conj(b), chip by chip. */
  ComplexBuffer despread(ComplexBuffer a, ComplexBuffer b) {
    ComplexBuffer product = new ComplexBuffer(b.re().clone(), new float[b.length()]);
    chipKernel.addScaled(b.im(), 0, -1, product.im(), 0, b.length());
    multiply(product, a, b.length());
    return product;
  }

  /** Adds {@code gain} times {@code source} to {@code target}. */
  void add(ComplexBuffer source, Complex gain, ComplexBuffer target) {
    float turned = (float) gain.getImaginary();
    add(source, 0, (float) gain.getReal(), target, 0, source.length());
    chipKernel.addScaled(source.im(), 0, -turned, target.re(), 0, source.length());
    chipKernel.addScaled(source.re(), 0, turned, target.im(), 0, source.length());
  }

  void add(ComplexBuffer source, int start, float scale, ComplexBuffer target, int at, int count) {
    chipKernel.addScaled(source.re(), start, scale, target.re(), at, count);
    chipKernel.addScaled(source.im(), start, scale, target.im(), at, count);
  }

  /** Filters I and Q alike; see {@link SearchKernel#filter}. */
  void filter(
      ComplexBuffer source,
      int start,
      int[] offsets,
      float[] taps,
      ComplexBuffer target,
      int at,
      int count) {
    kernel.filter(source.re(), start, offsets, taps, target.re(), at, count);
    kernel.filter(source.im(), start, offsets, taps, target.im(), at, count);
  }
}
