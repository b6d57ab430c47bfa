package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.Sequences;
import io.chipstream.phy.air.SpreadingRule;

/**
 * One burst's symbols as the joint detector estimated them, as levels along the two axes of its
 * {@link Modulation}.
 */
final class Symbols {
  private static final int ROWS = OvsfCode.MAX_SPREADING_FACTOR;

  /** The share of a sent code's energy that errors in the channel may leak into a silent one. */
  private static final double LEAK = 0.1;

  private final PlannedCode code;
  private final Demapper demapper;
  private final int perBlock;
  private final int firstFieldSymbols;

  /** For each symbol number modulo 4, the half for each bit when it is 0: I, Q, I, Q. */
  private final float[] halves = new float[16];

  /** 1 if the second bit's half lies anticlockwise of the first's, else -1. */
  private final float handedness;

  /** Two for each symbol. */
  private final float[] levels;

  private final double meanEnergy;

  /** What the estimates' energy should be if the code was sent: 1 less their least error. */
  private final double bias;

  private final double error;

  /**
   * Despreads one code.
   *
   * @param rows the estimated Hadamard rows of the slot
   * @param signalToNoise of one symbol alone, which bounds the error from below
   */
  Symbols(PlannedCode code, SpreadingRule rule, ComplexBuffer rows, double signalToNoise) {
    this.code = code;
    this.perBlock = ROWS / code.spreadingFactor();
    this.firstFieldSymbols = code.burst().fieldSymbols(0);
    this.demapper = Demapper.of(code.burst().modulation());
    this.levels = new float[2 * code.burst().symbols()];
    setHalves(rule);
    this.handedness = Math.signum(halves[0] * halves[3] - halves[1] * halves[2]);
    despread(rows);
    float energy = 0;
    for (float level : levels) {
      energy += level * level;
    }
    this.meanEnergy = energy / levels.length;
    this.bias = signalToNoise / (1 + signalToNoise);
    float[] decided = decided((float) (1 - bias));
    float distance = 0;
    for (int i = 0; i < levels.length; i++) {
      distance += (levels[i] - decided[i]) * (levels[i] - decided[i]);
    }
    // Interference shows in the distance to the nearest symbol; noise alone makes that too small.
    this.error = Math.max(1 / (1 + signalToNoise), Math.min(1, distance / levels.length));
  }

  private float[] decided(float meanError) {
    float[] decided = new float[levels.length];
    demapper.decide(levels, meanError, decided);
    return decided;
  }

  float[] levels() {
    return levels;
  }

  /** Whether every bit lies nearer to its decision than to the border. */
  boolean isClear() {
    float[] decided = decided((float) error);
    for (int i = 0; i < levels.length; i++) {
      float inward = Math.copySign(1, decided[i]) * (decided[i] - levels[i]);
      if ((demapper == Demapper.QPSK ? inward : Math.abs(inward)) >= demapper.margin() / 2) {
        return false;
      }
    }
    return true;
  }

  /** Writes its log-likelihood ratios to their place among the channel's bits. */
  void copySoftBits(float[] bits) {
    demapper.softBits(levels, (float) error, bits, code.burst().firstBit());
  }

  /** The estimates' energy over what a sent code should give, less 3 standard deviations. */
  double leastExcess() {
    return meanEnergy / bias * (1 - 3 / Math.sqrt(levels.length / 2.0));
  }

  /**
   * The log-likelihood ratio that the code was sent, judged by its energy.
   *
   * @param excess how much stronger than expected the source's sent codes seem
   */
  double evidence(double excess) {
    double silent = bias * (1 - bias + LEAK * bias);
    double energy = meanEnergy / excess;
    return levels.length / 2.0 * (energy / silent - energy / bias - StrictMath.log(bias / silent));
  }

  /** Adds each symbol's expected value to its Hadamard rows, and returns the energy left out. */
  double addExpectedRows(ComplexBuffer rows) {
    float amplitude = (float) (Math.sqrt(code.milliwatts()) / perBlock);
    float[] expected = new float[levels.length];
    demapper.expect(levels, (float) error, expected);
    double doubt = 0;
    for (int symbol = 0; symbol < levels.length / 2; symbol++) {
      float first = expected[2 * symbol];
      float second = expected[2 * symbol + 1];
      doubt +=
          demapper == Demapper.QAM16
              ? qamDoubt(first) + qamDoubt(second)
              : 1 - (first * first + second * second) / 2;
      int inField = inField(symbol);
      int half = 4 * (inField & 3);
      float re = amplitude * (first * halves[half] + second * halves[half + 2]);
      float im = amplitude * (first * halves[half + 1] + second * halves[half + 3]);
      for (int i = 0, n = firstRow(symbol); i < perBlock; i++, n += code.spreadingFactor()) {
        int sign = Sequences.hadamard(i, inField);
        rows.re()[n] += sign * re;
        rows.im()[n] += sign * im;
      }
    }
    return doubt * code.milliwatts() * code.spreadingFactor();
  }

  /** Half the variance of a level that has this mean, and lies on one of the two next to it. */
  private static float qamDoubt(float mean) {
    float fromBorder = Math.min(Math.abs(mean), Math.abs(Math.abs(mean) - 2 * Demapper.INNER));
    return (Demapper.INNER * Demapper.INNER - fromBorder * fromBorder) / 2;
  }

  /** The first harmonic that its symbols' log-likelihood has, as a function of their phase. */
  int symmetry() {
    return demapper == Demapper.PSK8 ? 8 : 4;
  }

  /** Adds that harmonic for each 16 chips. It does not depend on their bits. */
  void addHarmonics(ComplexBuffer blocks) {
    for (int symbol = 0; symbol < levels.length / 2; symbol++) {
      float sureness = (float) (ring(symbol) / error);
      float x = levels[2 * symbol] * sureness;
      float y = levels[2 * symbol + 1] * sureness * handedness;
      float power = x * x + y * y;
      // A fit to the harmonic of log cosh x + log cosh y, exact for small and for large symbols.
      float weight = -1 / (48 + power * (11 + 5.9f * (float) Math.sqrt(power)));
      float squareRe = x * x - y * y;
      float squareIm = 2 * x * y;
      float re = squareRe * squareRe - squareIm * squareIm;
      float im = 2 * squareRe * squareIm;
      int block = firstRow(symbol) / ROWS;
      if (demapper == Demapper.PSK8) {
        // The same fit for the eighth, which is a quarter as high and needs far larger symbols.
        float eighth = -1 / (power * power * power * (200 + 23 * (float) Math.sqrt(power)) + 1e5f);
        blocks.re()[block] += eighth * (re * re - im * im);
        blocks.im()[block] += eighth * 2 * re * im;
      } else {
        blocks.re()[block] += weight * re;
        blocks.im()[block] += weight * im;
      }
    }
  }

  /** Of 16QAM, only the inner and the outer ring look like QPSK. This is a symbol's weight. */
  private float ring(int symbol) {
    if (demapper != Demapper.QAM16) {
      return 1;
    }
    double power =
        (levels[2 * symbol] * levels[2 * symbol] + levels[2 * symbol + 1] * levels[2 * symbol + 1])
            / (bias * bias);
    return power < 1 || power > 2.9 ? Demapper.INNER : 0;
  }

  /** Multiplies the symbols of each 16 chips by a phasor. */
  void turn(ComplexBuffer blocks) {
    for (int symbol = 0; symbol < levels.length / 2; symbol++) {
      int block = firstRow(symbol) / ROWS;
      float cos = blocks.re()[block];
      float sin = blocks.im()[block] * handedness;
      float x = levels[2 * symbol];
      levels[2 * symbol] = x * cos - levels[2 * symbol + 1] * sin;
      levels[2 * symbol + 1] = x * sin + levels[2 * symbol + 1] * cos;
    }
  }

  private void despread(ComplexBuffer rows) {
    float scale = (float) (2 / Math.sqrt(code.milliwatts()));
    for (int symbol = 0; symbol < levels.length / 2; symbol++) {
      int inField = inField(symbol);
      float re = 0;
      float im = 0;
      for (int i = 0, n = firstRow(symbol); i < perBlock; i++, n += code.spreadingFactor()) {
        int sign = Sequences.hadamard(i, inField);
        re += sign * rows.re()[n];
        im += sign * rows.im()[n];
      }
      int half = 4 * (inField & 3);
      levels[2 * symbol] = scale * (re * halves[half] + im * halves[half + 1]);
      levels[2 * symbol + 1] = scale * (re * halves[half + 2] + im * halves[half + 3]);
    }
  }

  private int inField(int symbol) {
    return symbol < firstFieldSymbols ? symbol : symbol - firstFieldSymbols;
  }

  /** The first of the rows that the code spans in a symbol's 16 chips. */
  private int firstRow(int symbol) {
    int fieldStart = code.burst().type().fieldStart(symbol < firstFieldSymbols ? 0 : 1);
    return fieldStart
        + (inField(symbol) * code.spreadingFactor() & -ROWS)
        + code.burst().code().hadamardRow();
  }

  private void setHalves(SpreadingRule rule) {
    for (int symbol = 0; symbol < 4; symbol++) {
      int turns = rule.quarterTurns(code.burst().code(), symbol);
      for (int bit = 0; bit < 2; bit++) {
        float re = rule.axisRe(bit);
        float im = rule.axisIm(bit);
        halves[4 * symbol + 2 * bit] = re * Sequences.cos(turns) - im * Sequences.sin(turns);
        halves[4 * symbol + 2 * bit + 1] = re * Sequences.sin(turns) + im * Sequences.cos(turns);
      }
    }
  }
}
