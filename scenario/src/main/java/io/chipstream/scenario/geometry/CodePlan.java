package io.chipstream.scenario.geometry;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.SyncScheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Hands out cell parameters so that cells which share a code group, or a code, lie far apart. */
public final class CodePlan {
  /** Even ones first: with cycling, p and p XOR 1 use the same two codes. */
  private static final int[] ORDER_IN_GROUP = {0, 2, 1, 3};

  private static final int CODE_PAIRS_IN_GROUP = CellSetup.CELLS_PER_GROUP / 2;

  private final List<Position> positions = new ArrayList<>();
  private final List<Integer> parameters = new ArrayList<>();

  /** Notes a cell that already has its parameter. */
  public void reserve(Position position, int cellParameter) {
    positions.add(position);
    parameters.add(cellParameter);
  }

  /**
   * Of the groups that still have codes to spare, picks the one whose nearest user is farthest
   * away, and then the same within that group.
   */
  public int assign(Position position) {
    double[] nearest = new double[CellSetup.CELL_PARAMETERS];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    for (int i = 0; i < positions.size(); i++) {
      int used = parameters.get(i);
      nearest[used] = Math.min(nearest[used], position.distanceTo(positions.get(i)));
    }
    int[] users = new int[SyncScheme.CODE_GROUPS];
    parameters.forEach(used -> users[used / CellSetup.CELLS_PER_GROUP]++);
    int group =
        IntStream.range(0, users.length)
            .boxed()
            .min(
                Comparator.<Integer>comparingInt(g -> users[g] / CODE_PAIRS_IN_GROUP)
                    .thenComparingDouble(g -> -nearestOfGroup(nearest, g)))
            .orElseThrow();
    int first = group * CellSetup.CELLS_PER_GROUP;
    int best = first;
    for (int member : ORDER_IN_GROUP) {
      if (nearest[first + member] > nearest[best]) {
        best = first + member;
      }
    }
    reserve(position, best);
    return best;
  }

  private static double nearestOfGroup(double[] nearest, int group) {
    int first = group * CellSetup.CELLS_PER_GROUP;
    return Arrays.stream(nearest, first, first + CellSetup.CELLS_PER_GROUP).min().orElseThrow();
  }
}
