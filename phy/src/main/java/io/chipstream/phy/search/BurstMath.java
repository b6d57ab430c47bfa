package io.chipstream.phy.search;

import io.chipstream.kernels.BurstKernel;
import io.chipstream.phy.ComplexBuffer;
import org.apache.commons.math3.complex.Complex;

/** {@link BurstKernel} on whole buffers. One thread uses it. */
final class BurstMath {
  final BurstKernel kernel = BurstKernel.create();
  private final double[] sums = new double[3];

  /** The sum of a conj(b) over the length of {@code b}. */
  Complex correlate(ComplexBuffer a, ComplexBuffer b) {
    sums[0] = 0;
    sums[1] = 0;
    kernel.project(a.re(), a.im(), 0, b.re(), b.im(), 0, b.length(), sums);
    return new Complex(sums[0], sums[1]);
  }

  /** The two parts of a run's sum, and its energy. They hold until the next call of any method. */
  double[] moments(ComplexBuffer values, int start, int count) {
    kernel.moments(values.re(), values.im(), start, count, sums);
    return sums;
  }

  double energy(ComplexBuffer values) {
    return moments(values, 0, values.length())[2];
  }

  /** Adds the complex gain times {@code source} to {@code target}. */
  void add(ComplexBuffer source, double gainRe, double gainIm, ComplexBuffer target) {
    kernel.addScaled(
        target.re(),
        target.im(),
        0,
        source.re(),
        source.im(),
        0,
        source.length(),
        (float) gainRe,
        (float) gainIm);
  }

  /** Multiplies {@code values} by the conjugate of {@code chips}. */
  void despread(ComplexBuffer values, ComplexBuffer chips) {
    kernel.despread(values.re(), values.im(), chips.re(), chips.im());
  }

  void filter(
      ComplexBuffer source,
      int start,
      int[] offsets,
      float[] taps,
      ComplexBuffer target,
      int at,
      int count) {
    kernel.filter(
        source.re(), source.im(), start, offsets, taps, target.re(), target.im(), at, count);
  }
}
