package io.chipstream.phy.coding;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Reads the TFCI by maximum likelihood. A channel's block count is the same all through its TTI, so
 * every frame of the TTI votes on it.
 */
final class TfciDetector implements FormatDetector {
  private final Combinations combinations;
  private final BurstFields fields;

  /** The first combination that has bursts. */
  private final int first;

  /** For each combination, its word as 1 for a 0 and -1 for a 1. */
  private final int[][] words;

  /** For each combination, how many codes it uses. */
  private final int[] codes;

  TfciDetector(CodedPayload payload, Combinations combinations, Multiplex multiplex) {
    int wordBits = payload.tfciBits();
    this.first = payload.idle() == CodedPayload.Idle.SILENCE ? 1 : 0;
    this.combinations = combinations;
    this.fields = multiplex.fields();
    this.words = new int[combinations.count()][wordBits];
    this.codes = new int[words.length];
    for (int value = 0; value < words.length; value++) {
      codes[value] = value == 0 ? fields.codes() : multiplex.format(value).codes();
      for (int i = 0; i < wordBits; i++) {
        words[value][i] = 1 - 2 * TfciCode.bit(wordBits, value, i);
      }
    }
  }

  @Override
  public int[] detect(int channel, Map<Integer, List<HeardFrame>> ending) {
    List<HeardFrame> frames = requireNonNull(ending.get(channel));
    int counts = combinations.channels().get(channel).maxBlocks() + 1;
    int[][] choices = new int[counts][frames.size()];
    double[] votes = new double[counts];
    for (int n = 0; n < frames.size(); n++) {
      double[] likelihoods = likelihoods(frames.get(n));
      double[] best = new double[counts];
      Arrays.fill(best, Double.NEGATIVE_INFINITY);
      for (int value = 0; value < likelihoods.length; value++) {
        int count = combinations.blocks(value, channel);
        if (likelihoods[value] > best[count]) {
          best[count] = likelihoods[value];
          choices[count][n] = value;
        }
      }
      Arrays.setAll(votes, count -> votes[count] + best[count]);
    }
    int winner = 0;
    for (int count = 1; count < counts; count++) {
      winner = votes[count] > votes[winner] ? count : winner;
    }
    return choices[winner];
  }

  /** The log-likelihood of each combination, against silence. */
  private double[] likelihoods(HeardFrame frame) {
    double[] likelihoods = new double[words.length];
    SoftFrame soft = frame.soft();
    if (soft == null) {
      return likelihoods;
    }
    double best = Double.NEGATIVE_INFINITY;
    for (int value = first; value < words.length; value++) {
      likelihoods[value] = match(soft.bits(), value);
      best = Math.max(best, likelihoods[value]);
    }
    for (int value = first; value < words.length; value++) {
      likelihoods[value] += frame.evidence() - best;
    }
    return likelihoods;
  }

  /** Adds up the word's copies, of which the low rate has one in each slot in use. */
  private double match(float[] soft, int value) {
    double sum = 0;
    for (int code = 0; code < codes[value]; code++) {
      for (int i = 0; fields.signals(code) && i < words[value].length; i++) {
        sum += words[value][i] * soft[fields.tfciPlace(code, i)];
      }
    }
    return sum / 2;
  }
}
