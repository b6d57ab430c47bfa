package io.chipstream.phy.search;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.MatchedFilter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * A window's samples, less the bursts cancelled so far. Each sample phase is a row of its own, so
 * that every filter runs at the chip rate. Positions are in chips from the start of the window.
 */
final class Residual {
  /** Silence either side of the window, which spares every reader its edge cases. */
  static final int MARGIN = 1024;

  /** The least noise that any test assumes, relative to the window's mean power. */
  static final double FLOOR = 1e-9;

  /** Changes are recorded for blocks of this many chips, counted from the start of the margin. */
  static final int BLOCK = 64;

  /** The search cuts the pulse this many chips either side, which halves its filters' work. */
  static final int REACH = 8;

  private static final int TAPS = 2 * REACH + 1;
  private static final int[] SHAPING_OFFSETS =
      IntStream.range(0, TAPS).map(tap -> 2 * REACH - tap).toArray();

  final ChipMath math = new ChipMath();
  final MatchedFilter pulse;
  private final int samplesPerChip;
  private final int rowChips;
  private final double baseOmega;
  private final ComplexBuffer rows;
  private final int[] matchedOffsets;
  private final BitSet changed = new BitSet();
  private ComplexBuffer tone = ChipMath.tone(0, 0);
  private double toneOmega;

  Residual(Layout layout, int samplesPerChip) {
    this.samplesPerChip = samplesPerChip;
    this.pulse = MatchedFilter.of(samplesPerChip, REACH);
    this.rowChips = layout.windowChips() + 2 * MARGIN;
    this.baseOmega = layout.omega(layout.baseHz());
    this.rows = new ComplexBuffer(samplesPerChip * rowChips);
    this.matchedOffsets =
        IntStream.range(0, samplesPerChip * TAPS)
            .map(i -> i / TAPS * rowChips + i % TAPS - REACH)
            .toArray();
  }

  /** Starts a new window, and returns the input's power for which a power of 1 stands here. */
  double load(List<ComplexBuffer> frames) {
    Conditioner conditioner = Conditioner.of(frames);
    for (int phase = 0; phase < samplesPerChip; phase++) {
      rows.clear(phase * rowChips, MARGIN);
      rows.clear((phase + 1) * rowChips - MARGIN, MARGIN);
      int at = phase * rowChips + MARGIN;
      for (ComplexBuffer frame : frames) {
        conditioner.copy(frame, phase, samplesPerChip, rows, at);
        at += frame.length() / samplesPerChip;
      }
      if (baseOmega != 0) {
        rows.turn(phase * rowChips, rowChips, -baseOmega * phase / samplesPerChip, -baseOmega);
      }
    }
    changed.set(1, rowChips / BLOCK - 1);
    return conditioner.power();
  }

  /** The matched filter's output at {@code count} chips from {@code start}. */
  ComplexBuffer read(double start, int count) {
    ComplexBuffer chips = new ComplexBuffer(count);
    read(start, pulse.delayed(start).matched(), chips, 0, count);
    return chips;
  }

  /** The same through other taps of {@link MatchedFilter}, into {@code target}. */
  void read(double start, float[] taps, ComplexBuffer target, int at, int count) {
    math.filter(rows, MARGIN + (int) Math.floor(start), matchedOffsets, taps, target, at, count);
  }

  /** The same from a whole chip, where samples at the chip rate are that output already. */
  void readWhole(int start, ComplexBuffer target, int at, int count) {
    if (samplesPerChip == 1) {
      rows.copyTo(MARGIN + start, target, at, count);
    } else {
      read(start, pulse.delayed(0).matched(), target, at, count);
    }
  }

  /** The energy of the samples of {@code count} chips from {@code start}. */
  double energy(double start, int count) {
    double energy = 0;
    for (int phase = 0; phase < samplesPerChip; phase++) {
      energy += math.moments(rows, phase * rowChips + MARGIN + (int) Math.round(start), count)[2];
    }
    return energy;
  }

  /** {@link ChipMath#tone}, which the caller must not change. Fits often ask for the same again. */
  ComplexBuffer tone(double omega, int chips) {
    if (omega != toneOmega || chips != tone.length()) {
      tone = ChipMath.tone(omega, chips);
      toneOmega = omega;
    }
    return tone;
  }

  /**
   * A patch: the samples of {@code span} chips, one phase after another. It holds {@code chips}
   * alone, from {@code delay} chips into it.
   *
   * @param taps those of the pulse for each phase
   */
  ComplexBuffer shape(ComplexBuffer chips, float[][] taps, int delay, int span) {
    ComplexBuffer padded = new ComplexBuffer(chips.length() + 4 * REACH);
    chips.copyTo(0, padded, 2 * REACH, chips.length());
    ComplexBuffer patch = new ComplexBuffer(samplesPerChip * span);
    int count = chips.length() + 2 * REACH;
    for (int phase = 0; phase < samplesPerChip; phase++) {
      int at = phase * span + delay - REACH;
      math.filter(padded, 0, SHAPING_OFFSETS, taps[phase], patch, at, count);
    }
    return patch;
  }

  /** {@link MatchedFilter.Delayed#slope} as {@link #shape} takes it. */
  float[][] slopeTaps(double delay) {
    float[] slope = pulse.delayed(delay).slope();
    float[][] taps = new float[samplesPerChip][];
    Arrays.setAll(taps, phase -> Arrays.copyOfRange(slope, phase * TAPS, (phase + 1) * TAPS));
    return taps;
  }

  /** The sum of the samples times the conjugate of a patch that starts at chip {@code first}. */
  Complex project(ComplexBuffer patch, int first) {
    int span = patch.length() / samplesPerChip;
    Complex sum = Complex.ZERO;
    for (int phase = 0; phase < samplesPerChip; phase++) {
      int at = phase * rowChips + MARGIN + first;
      sum = sum.add(math.correlate(rows, at, patch, phase * span, span));
    }
    return sum;
  }

  /** Adds a complex gain times a patch that starts at chip {@code first}. */
  void add(ComplexBuffer patch, int first, double gainRe, double gainIm) {
    int span = patch.length() / samplesPerChip;
    for (int phase = 0; phase < samplesPerChip; phase++) {
      int at = phase * rowChips + MARGIN + first;
      math.burstKernel.addScaled(
          rows.re(),
          rows.im(),
          at,
          patch.re(),
          patch.im(),
          phase * span,
          span,
          (float) gainRe,
          (float) gainIm);
    }
    int from = MARGIN + first - REACH;
    changed.set(from / BLOCK, (from + span + 2 * REACH) / BLOCK + 1);
  }

  /** The blocks in which the matched filter's output has changed since the last call. */
  BitSet takeChanges() {
    BitSet blocks = (BitSet) changed.clone();
    changed.clear();
    return blocks;
  }
}
