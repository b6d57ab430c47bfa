package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/**
 * What makes a window fit to search: no NaNs, no DC spike, and a mean power of 1 so that no scale
 * of input overflows a float.
 *
 * @param power the mean power of a sample, less the DC spike, in the input's units
 */
record Conditioner(Complex dc, double power) {
  private static final int BLOCK = 256;

  private record Block(double re, double im, double variance) {
    boolean isBlank() {
      return re == 0 && im == 0 && variance == 0;
    }
  }

  /**
   * Measures frames. Quiet stretches weigh the most in the DC estimate, so that the chance mean of
   * a strong burst does not become a spike under weak cells.
   */
  static Conditioner of(List<ComplexBuffer> frames) {
    List<Block> blocks = new ArrayList<>();
    for (ComplexBuffer frame : frames) {
      for (int start = 0; start < frame.length(); start += BLOCK) {
        blocks.add(measure(frame, start));
      }
    }
    double power = blocks.stream().mapToDouble(Block::variance).average().orElseThrow();
    if (power == 0) {
      return new Conditioner(Complex.ZERO, 0);
    }
    // Many blank blocks are a noise-free signal's silence. A few are gaps, which hide the spike.
    if (blocks.stream().filter(Block::isBlank).count() < blocks.size() / 10) {
      blocks.removeIf(Block::isBlank);
    }
    Complex sum = Complex.ZERO;
    double weights = 0;
    for (Block block : blocks) {
      double weight = 1 / (block.variance() / power + Residual.FLOOR);
      sum = sum.add(new Complex(block.re(), block.im()).multiply(weight));
      weights += weight;
    }
    return new Conditioner(sum.divide(weights), power);
  }

  private static Block measure(ComplexBuffer frame, int start) {
    double re = 0;
    double im = 0;
    double energy = 0;
    int count = 0;
    for (int i = start; i < start + BLOCK; i++) {
      double a = frame.re()[i];
      double b = frame.im()[i];
      if (Double.isFinite(a + b)) {
        re += a;
        im += b;
        energy += a * a + b * b;
        count++;
      }
    }
    re /= Math.max(1, count);
    im /= Math.max(1, count);
    return new Block(re, im, Math.max(0, energy / BLOCK - (re * re + im * im) * count / BLOCK));
  }

  /** Conditions every {@code step}-th sample of a frame from {@code first}, into {@code target}. */
  void copy(ComplexBuffer frame, int first, int step, ComplexBuffer target, int at) {
    double scale = power > 0 ? 1 / Math.sqrt(power) : 0;
    double dcRe = dc.getReal();
    double dcIm = dc.getImaginary();
    for (int i = first, to = at; i < frame.length(); i += step, to++) {
      double a = frame.re()[i];
      double b = frame.im()[i];
      boolean finite = Double.isFinite(a + b);
      target.re()[to] = finite ? (float) ((a - dcRe) * scale) : 0;
      target.im()[to] = finite ? (float) ((b - dcIm) * scale) : 0;
    }
  }
}
