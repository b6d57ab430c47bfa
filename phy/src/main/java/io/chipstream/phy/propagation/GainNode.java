package io.chipstream.phy.propagation;

import static io.chipstream.kernels.FadingTaps.BLOCK;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A place in every block of chips at which a path's gain is worked out.
 *
 * <p>Between one, two or three Gauss-Legendre nodes the gain is taken as a constant, a line or a
 * parabola. Each node is one more tap, whose sum is weighted by the node's Lagrange polynomial, so
 * one kernel serves every speed, and slow links pay least.
 *
 * @param index its number among the nodes of all three rules
 * @param chip where it lies in a block
 * @param window its weight at each chip of a block
 */
record GainNode(int index, double chip, float[] window) {

  private static final List<GainNode> CONSTANT = rule(0, 0);
  private static final List<GainNode> LINE = rule(1, -Math.sqrt(1 / 3.0), Math.sqrt(1 / 3.0));
  private static final List<GainNode> PARABOLA = rule(3, -Math.sqrt(0.6), 0, Math.sqrt(0.6));

  /** In the order of their indexes. */
  static final List<GainNode> ALL =
      Stream.of(CONSTANT, LINE, PARABOLA).flatMap(List::stream).toList();

  /** Whether it is the only node of its rule, so that every weight is 1. */
  boolean isConstant() {
    return index == 0;
  }

  /**
   * The fewest nodes that follow a tone to -43 dB. A tone that turns by x in a block leaves an
   * error power of x^2 / 12, x^4 / 720 or x^6 / 100800; fading, which is mostly slower, leaves
   * less.
   */
  static List<GainNode> following(double radiansPerBlock) {
    if (radiansPerBlock <= 0.0245) {
      return CONSTANT;
    }
    return radiansPerBlock <= 0.435 ? LINE : PARABOLA;
  }

  /** Makes the nodes at places from -1, a block's start, to 1, its end. */
  private static List<GainNode> rule(int firstIndex, double... places) {
    double[] chips = Arrays.stream(places).map(x -> (BLOCK - 1 + x * BLOCK) / 2).toArray();
    return IntStream.range(0, chips.length)
        .mapToObj(node -> new GainNode(firstIndex + node, chips[node], lagrange(chips, node)))
        .toList();
  }

  private static float[] lagrange(double[] chips, int node) {
    float[] window = new float[BLOCK];
    for (int chip = 0; chip < BLOCK; chip++) {
      double weight = 1;
      for (int other = 0; other < chips.length; other++) {
        weight *= other == node ? 1 : (chip - chips[other]) / (chips[node] - chips[other]);
      }
      window[chip] = (float) weight;
    }
    return window;
  }
}
