package io.chipstream.phy.receiver;

import io.chipstream.phy.air.Modulation;
import java.util.Arrays;

/**
 * Reads the levels that an MMSE detector gives. With an error e, they are (1 - e) times those sent,
 * in noise of the variance e (1 - e).
 */
enum Demapper {
  QPSK {
    @Override
    void decide(float[] levels, float error, float[] decided) {
      for (int i = 0; i < levels.length; i++) {
        decided[i] = Math.copySign(1, levels[i]);
      }
    }

    @Override
    void expect(float[] levels, float error, float[] expected) {
      float sureness = 1 / error;
      for (int i = 0; i < levels.length; i++) {
        expected[i] = tanh(levels[i] * sureness);
      }
    }

    @Override
    void softBits(float[] levels, float error, float[] bits, int first) {
      for (int i = 0; i < levels.length; i++) {
        bits[first + i] = 2 * levels[i] / error;
      }
    }
  },

  PSK8 {
    @Override
    void decide(float[] levels, float error, float[] decided) {
      for (int i = 0; i < levels.length; i += 2) {
        boolean wide = Math.abs(levels[i]) > Math.abs(levels[i + 1]);
        decided[i] = Math.copySign(wide ? LONG : SHORT, levels[i]);
        decided[i + 1] = Math.copySign(wide ? SHORT : LONG, levels[i + 1]);
      }
    }

    @Override
    void expect(float[] levels, float error, float[] expected) {
      for (int i = 0; i < levels.length; i += 2) {
        float wide =
            HALF_GAP * tanh(HALF_GAP * (Math.abs(levels[i]) - Math.abs(levels[i + 1])) / error);
        expected[i] = (LONG - HALF_GAP + wide) * tanh(SHORT * levels[i] / error);
        expected[i + 1] = (LONG - HALF_GAP - wide) * tanh(SHORT * levels[i + 1] / error);
      }
    }

    @Override
    void softBits(float[] levels, float error, float[] bits, int first) {
      float[] best = new float[6];
      for (int symbol = 0; symbol < levels.length / 2; symbol++) {
        Arrays.fill(best, Float.NEGATIVE_INFINITY);
        for (int pattern = 0; pattern < 8; pattern++) {
          float match =
              levels[2 * symbol] * EIGHT[2 * pattern]
                  + levels[2 * symbol + 1] * EIGHT[2 * pattern + 1];
          for (int bit = 0; bit < 3; bit++) {
            int side = 2 * bit + (pattern >> (2 - bit) & 1);
            best[side] = Math.max(best[side], match);
          }
        }
        for (int bit = 0; bit < 3; bit++) {
          bits[first + 3 * symbol + bit] = (best[2 * bit] - best[2 * bit + 1]) / error;
        }
      }
    }
  },

  QAM16 {
    @Override
    void decide(float[] levels, float error, float[] decided) {
      float border = 2 * INNER * (1 - error);
      for (int i = 0; i < levels.length; i++) {
        decided[i] =
            Math.copySign(
                2 * INNER + Math.copySign(INNER, Math.abs(levels[i]) - border), levels[i]);
      }
    }

    @Override
    void expect(float[] levels, float error, float[] expected) {
      float border = 2 * INNER * (1 - error);
      float sureness = INNER / error;
      for (int i = 0; i < levels.length; i++) {
        expected[i] =
            INNER
                * (tanh(sureness * (levels[i] - border))
                    + tanh(sureness * levels[i])
                    + tanh(sureness * (levels[i] + border)));
      }
    }

    @Override
    void softBits(float[] levels, float error, float[] bits, int first) {
      float border = 2 * INNER * (1 - error);
      float scale = 2 * INNER / error;
      for (int i = 0; i < levels.length; i++) {
        float inside = border - Math.abs(levels[i]);
        int place = first + 2 * i - i % 2;
        bits[place] =
            scale * (levels[i] + Math.copySign((Math.abs(inside) - inside) / 2, levels[i]));
        bits[place + 2] = scale * inside;
      }
    }
  };

  /** 16QAM's smaller level. */
  static final float INNER = Modulation.QAM16.levels()[0];

  private static final float[] EIGHT = Modulation.PSK8.levels();

  /** The sizes of 8PSK's two levels. */
  private static final float LONG = Math.max(Math.abs(EIGHT[0]), Math.abs(EIGHT[1]));

  private static final float SHORT = Math.min(Math.abs(EIGHT[0]), Math.abs(EIGHT[1]));
  private static final float HALF_GAP = (LONG - SHORT) / 2;

  static Demapper of(Modulation modulation) {
    return switch (modulation) {
      case QPSK -> QPSK;
      case PSK8 -> PSK8;
      case QAM16 -> QAM16;
    };
  }

  /** The levels of the likeliest symbols. */
  abstract void decide(float[] levels, float error, float[] decided);

  /** The means of what was sent, given what was read. */
  abstract void expect(float[] levels, float error, float[] expected);

  /** Log-likelihood ratios, positive for 0. */
  abstract void softBits(float[] levels, float error, float[] bits, int first);

  /** Half of the least distance between symbols. */
  float margin() {
    return this == QPSK ? 1 : this == PSK8 ? SHORT : INNER;
  }

  /** How many times the energy of a QPSK symbol one needs for the same margin. */
  float need() {
    return 1 / (margin() * margin());
  }

  /** A Pade approximant, within 0.025. */
  private static float tanh(float x) {
    return Math.abs(x) > 3 ? Math.copySign(1, x) : x * (27 + x * x) / (27 + 9 * x * x);
  }
}
