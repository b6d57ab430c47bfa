package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.List;
import org.apache.commons.math3.complex.Complex;

/** Complex least squares with one set of shapes, factored once by Cholesky's method. */
final class LeastSquares {
  /** Keeps the gains of nearly equal shapes in bounds, and leaves 60 dB less than a burst. */
  private static final double RIDGE = 1e-3;

  private final int size;

  /** Entry {@code row * size + column} is the column's shape projected on the row's. */
  private final double[] gramRe;

  private final double[] gramIm;
  private final double[] lowerRe;
  private final double[] lowerIm;

  LeastSquares(List<ComplexBuffer> shapes, ChipMath math) {
    size = shapes.size();
    gramRe = new double[size * size];
    gramIm = new double[size * size];
    lowerRe = new double[size * size];
    lowerIm = new double[size * size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column <= row; column++) {
        Complex entry = math.correlate(shapes.get(column), shapes.get(row));
        gramRe[row * size + column] = gramRe[column * size + row] = entry.getReal();
        gramIm[column * size + row] = -entry.getImaginary();
        gramIm[row * size + column] = entry.getImaginary();
        factor(row, column);
      }
    }
  }

  private void factor(int row, int column) {
    int at = row * size + column;
    double re = gramRe[at] * (row == column && size > 1 ? 1 + RIDGE : 1);
    double im = gramIm[at];
    for (int k = 0; k < column; k++) {
      int a = row * size + k;
      int b = column * size + k;
      re -= lowerRe[a] * lowerRe[b] + lowerIm[a] * lowerIm[b];
      im -= lowerIm[a] * lowerRe[b] - lowerRe[a] * lowerIm[b];
    }
    if (row == column) {
      lowerRe[at] = Math.sqrt(re);
    } else {
      lowerRe[at] = re / lowerRe[column * size + column];
      lowerIm[at] = im / lowerRe[column * size + column];
    }
  }

  /** Turns the projections of samples on the shapes into the gains that fit the samples best. */
  void solve(double[] re, double[] im) {
    for (int row = 0; row < size; row++) {
      for (int k = 0; k < row; k++) {
        int at = row * size + k;
        re[row] -= lowerRe[at] * re[k] - lowerIm[at] * im[k];
        im[row] -= lowerRe[at] * im[k] + lowerIm[at] * re[k];
      }
      re[row] /= lowerRe[row * size + row];
      im[row] /= lowerRe[row * size + row];
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int k = row + 1; k < size; k++) {
        int at = k * size + row;
        re[row] -= lowerRe[at] * re[k] + lowerIm[at] * im[k];
        im[row] -= lowerRe[at] * im[k] - lowerIm[at] * re[k];
      }
      re[row] /= lowerRe[row * size + row];
      im[row] /= lowerRe[row * size + row];
    }
  }

  /** Adds the projections that the shapes' own sum has, with these gains. */
  void addProjections(Complex[] gains, double[] re, double[] im) {
    for (int row = 0; row < size; row++) {
      for (int k = 0; k < size; k++) {
        int at = row * size + k;
        re[row] += gramRe[at] * gains[k].getReal() - gramIm[at] * gains[k].getImaginary();
        im[row] += gramRe[at] * gains[k].getImaginary() + gramIm[at] * gains[k].getReal();
      }
    }
  }

  /** The energy of the shapes' sum, with these gains. */
  double energy(Complex[] gains) {
    double[] re = new double[size];
    double[] im = new double[size];
    addProjections(gains, re, im);
    double energy = 0;
    for (int k = 0; k < size; k++) {
      energy += re[k] * gains[k].getReal() + im[k] * gains[k].getImaginary();
    }
    return energy;
  }
}
