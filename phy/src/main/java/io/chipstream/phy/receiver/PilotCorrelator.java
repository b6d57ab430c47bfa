package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.ChipMath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Looks for known chips at every delay and frequency offset. It correlates them in short pieces,
 * and joins the pieces with a turn for each frequency.
 */
public final class PilotCorrelator {
  /** The delays tried. Delay 0 is {@link Acquisition#EARLIEST_CHIPS} before the nominal timing. */
  public static final int DELAYS = Acquisition.EARLIEST_CHIPS + Acquisition.LATEST_CHIPS;

  /** A midamble lasts about 130 microseconds, so half this step turns it by a sixth of a cycle. */
  private static final double BIN_HZ = 2500;

  public static final int BINS = 2 * (int) (Acquisition.WIDEST_OFFSET_HZ / BIN_HZ) + 1;

  /** Rounding errors in a silent stretch must not be normalised up to look like a signal. */
  private static final double QUIETEST = 1e-6;

  private final ChipMath math;
  private final FrameStructure structure;
  private final int pieceChips;
  private final Map<Integer, Turns[]> turnsByPieces = new HashMap<>();

  private record Turns(float[] cos, float[] sin) {}

  public PilotCorrelator(FrameStructure structure, ChipMath math) {
    this.math = math;
    this.structure = structure;
    this.pieceChips = structure.isLowRate() ? 16 : 32;
  }

  /** A bin's frequency in radians a chip. */
  public static double omega(int bin, FrameStructure structure) {
    int fromMiddle = bin - BINS / 2;
    return 2 * Math.PI * fromMiddle * BIN_HZ / structure.chipRateHz();
  }

  /**
   * Adds, at {@code bin * DELAYS + delay}, the correlation's power over the power received there.
   * That has a mean of 1 in noise.
   *
   * @param received {@link #DELAYS} chips longer than {@code pilot}
   */
  public void addScores(ComplexBuffer received, ComplexBuffer pilot, float[] scores) {
    int pieces = pilot.length() / pieceChips;
    ComplexBuffer partial = correlatePieces(received, pilot, pieces);
    float[] weights = weights(received, pilot);
    Turns[] turns = turnsByPieces.computeIfAbsent(pieces, this::turns);
    for (int bin = 0; bin < BINS; bin++) {
      math.kernel.addPower(
          partial.re(),
          partial.im(),
          turns[bin].cos(),
          turns[bin].sin(),
          weights,
          scores,
          bin * DELAYS,
          DELAYS);
    }
  }

  /** With I and Q end to end in one array, each part of a complex correlation is a real filter. */
  private ComplexBuffer correlatePieces(ComplexBuffer received, ComplexBuffer pilot, int pieces) {
    int length = received.length();
    float[] both = Arrays.copyOf(received.re(), 2 * length);
    System.arraycopy(received.im(), 0, both, length, length);
    ComplexBuffer partial = new ComplexBuffer(pieces * DELAYS);
    int[] offsets = new int[2 * pieceChips];
    Arrays.setAll(offsets, i -> i / 2 + i % 2 * length);
    float[] toRe = new float[offsets.length];
    float[] toIm = new float[offsets.length];
    for (int piece = 0; piece < pieces; piece++) {
      int start = piece * pieceChips;
      for (int i = 0; i < pieceChips; i++) {
        toRe[2 * i] = pilot.re()[start + i];
        toRe[2 * i + 1] = pilot.im()[start + i];
        toIm[2 * i] = -pilot.im()[start + i];
        toIm[2 * i + 1] = pilot.re()[start + i];
      }
      math.kernel.filter(both, start, offsets, toRe, partial.re(), piece * DELAYS, DELAYS);
      math.kernel.filter(both, start, offsets, toIm, partial.im(), piece * DELAYS, DELAYS);
    }
    return partial;
  }

  private float[] weights(ComplexBuffer received, ComplexBuffer pilot) {
    double[] energy = ChipMath.runningEnergy(received);
    double floor = QUIETEST * energy[received.length()];
    double pilotPower = math.dot(pilot, pilot) / pilot.length();
    float[] weights = new float[DELAYS];
    for (int delay = 0; floor > 0 && delay < DELAYS; delay++) {
      double local = energy[delay + pilot.length()] - energy[delay];
      weights[delay] = (float) (1 / (pilotPower * Math.max(floor, local)));
    }
    return weights;
  }

  private Turns[] turns(int pieces) {
    Turns[] turns = new Turns[BINS];
    for (int bin = 0; bin < BINS; bin++) {
      turns[bin] = new Turns(new float[pieces], new float[pieces]);
      for (int piece = 0; piece < pieces; piece++) {
        double angle = -omega(bin, structure) * piece * pieceChips;
        turns[bin].cos()[piece] = (float) StrictMath.cos(angle);
        turns[bin].sin()[piece] = (float) StrictMath.sin(angle);
      }
    }
    return turns;
  }
}
