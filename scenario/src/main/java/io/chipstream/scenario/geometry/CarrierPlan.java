package io.chipstream.scenario.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hands a layout's cells their carriers, so that neighbours differ as far as the carriers allow.
 */
public final class CarrierPlan {
  /** Cells whose sites are more site distances apart than this do not weigh on each other. */
  private static final double REACH = 2;

  private static final double BORDER_COST = 1000;
  private static final double CORNER_COST = 30;
  private static final int ROUNDS = 8;

  /** What it costs a cell to share its carrier with another. */
  private record Neighbour(int cell, double cost) {}

  private final int carriers;
  private final List<List<Neighbour>> neighbours;

  private CarrierPlan(Coverage coverage, int carriers) {
    this.carriers = carriers;
    neighbours =
        IntStream.range(0, coverage.cells()).mapToObj(cell -> neighbours(coverage, cell)).toList();
  }

  /**
   * For each cell in order, the number of its carrier: the best that a regular pattern leads to.
   */
  public static int[] of(Coverage coverage, int carriers) {
    CarrierPlan plan = new CarrierPlan(coverage, carriers);
    return IntStream.range(0, carriers)
        .mapToObj(
            skew ->
                IntStream.range(0, coverage.cells())
                    .map(cell -> Math.floorMod(coverage.inPattern(cell, skew), carriers))
                    .toArray())
        .map(plan::improved)
        .min(Comparator.comparingDouble(plan::cost))
        .orElseThrow();
  }

  private static List<Neighbour> neighbours(Coverage coverage, int cell) {
    List<Neighbour> near = new ArrayList<>();
    for (int other : coverage.within(cell, REACH)) {
      double apart = coverage.spacings(coverage.centre(cell), coverage.centre(other));
      near.add(
          new Neighbour(
              other,
              switch (coverage.contact(cell, other)) {
                case BORDER -> BORDER_COST;
                case CORNER -> CORNER_COST;
                case NONE -> 1 / (apart * apart * apart * apart);
              }));
    }
    return near;
  }

  /** The cells take turns to pick their cheapest carrier. */
  private int[] improved(int[] plan) {
    for (int round = 0; round < ROUNDS; round++) {
      for (int cell = 0; cell < plan.length; cell++) {
        double[] costs = costs(plan, cell);
        for (int carrier = 0; carrier < carriers; carrier++) {
          plan[cell] = costs[carrier] < costs[plan[cell]] ? carrier : plan[cell];
        }
      }
    }
    return plan;
  }

  private double[] costs(int[] plan, int cell) {
    double[] costs = new double[carriers];
    for (Neighbour neighbour : neighbours.get(cell)) {
      costs[plan[neighbour.cell()]] += neighbour.cost();
    }
    return costs;
  }

  private double cost(int[] plan) {
    return IntStream.range(0, plan.length).mapToDouble(cell -> costs(plan, cell)[plan[cell]]).sum();
  }
}
