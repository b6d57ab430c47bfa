package io.chipstream.phy.search;

import io.chipstream.kernels.ScanKernel;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.stream.IntStream;

/**
 * Correlates a stretch of the window with many binary codes, at many lags and several frequencies.
 *
 * <p>The sums of four chips are made once for the stretch, with every pattern of signs, so that a
 * code costs a quarter of its length. A code is correlated in pieces. Their products with each
 * other add up over the bursts, and only those totals are turned for each frequency.
 */
final class SlidingCorrelator {
  private static final int QUAD = 4;

  /** For each piece of a code, where its quads' sums are. */
  record Code(int[][] offsets) {}

  private final ChipMath math = new ChipMath();
  private final ScanKernel kernel = ScanKernel.create();
  private final int pieces;
  private final int pieceChips;
  private final int lags;
  private final float[][] turns;
  private final int[] totalRows;
  private final ComplexBuffer stretch;
  private final PackedStretch packed;
  private final int[] quads;
  private final int[] sums;
  private ComplexBuffer mixer;

  /**
   * Sizes a correlator.
   *
   * @param lags whole chips, a multiple of {@link ScanKernel#BLOCK}
   * @param bins the frequencies in radians a chip, relative to the one given to {@link #tune}
   * @param rowLength that of a row of the totals that {@link #score} reads
   */
  SlidingCorrelator(int codeChips, int pieceChips, int lags, double[] bins, int rowLength) {
    this.pieces = codeChips / pieceChips;
    this.pieceChips = pieceChips;
    this.lags = lags;
    this.turns = new float[bins.length][rows()];
    for (int bin = 0; bin < bins.length; bin++) {
      double[] factors = PieceProducts.factors(pieces, bins[bin] * pieceChips);
      for (int row = 0; row < factors.length; row++) {
        turns[bin][row] = (float) factors[row];
      }
    }
    this.totalRows = IntStream.range(0, rows()).map(row -> row * rowLength).toArray();
    this.stretch = new ComplexBuffer(lags + codeChips);
    this.packed = new PackedStretch(codeChips, pieceChips, lags);
    this.quads = new int[ScanKernel.QUAD_PATTERNS * stretch.length()];
    this.sums = new int[pieces * lags];
    this.mixer = ChipMath.tone(0, stretch.length());
  }

  /** The rows of a code's totals. */
  int rows() {
    return 2 * pieces - 1;
  }

  Code compile(byte[] chips) {
    int[][] offsets = new int[pieces][pieceChips / QUAD];
    for (int i = 0; i < pieces * pieceChips; i += QUAD) {
      int pattern = 0;
      for (int j = 0; j < QUAD; j++) {
        pattern |= chips[i + j] > 0 ? 0 : 1 << j;
      }
      offsets[i / pieceChips][i % pieceChips / QUAD] = pattern * stretch.length() + i;
    }
    return new Code(offsets);
  }

  /** Sets the centre frequency. A code turned by j with each chip lies a quarter turn higher. */
  void tune(double omega) {
    mixer = ChipMath.tone(-omega, stretch.length());
  }

  /** Takes the stretch whose first lag is the half chip nearest to {@code start}. */
  void load(FilteredGrid grid, double start) {
    grid.chips().copyTo(grid.indexOf(start), stretch, 0, stretch.length());
    math.multiply(stretch, mixer, stretch.length());
    packed.take(stretch);
    kernel.sumQuads(packed.packed(), quads, stretch.length());
  }

  /** Adds the stretch to a code's totals: lag i of a row at {@code at + row * stride + i}. */
  void add(Code code, float[] totals, int at, int stride) {
    for (int piece = 0; piece < pieces; piece++) {
      kernel.sumRuns(quads, code.offsets()[piece], sums, piece * lags, lags);
    }
    kernel.addProducts(sums, pieces, packed.weights(), totals, at, stride, lags);
  }

  /**
   * Writes one frequency's scores for {@code count} places of the totals: the correlation's power
   * over the local power, to which each burst of noise adds 1 in the mean.
   */
  void score(float[] totals, int from, int bin, float[] scores, int at, int count) {
    math.kernel.filter(totals, from, totalRows, turns[bin], scores, at, count);
  }
}
