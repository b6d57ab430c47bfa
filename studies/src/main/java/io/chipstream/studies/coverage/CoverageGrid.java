package io.chipstream.studies.coverage;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.geometry.Position;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The points of a coverage map: a square grid, row by row from the south-west. */
public record CoverageGrid(double westM, double southM, double stepM, int columns, int rows) {
  public static final int MOST_POINTS = 1_000_000;

  /** Of points times transmitters. */
  public static final long MOST_LINKS = 100_000_000;

  private static final double USUAL_STEPS = 100;
  private static final double LEAST_STEP_M = 0.1;
  private static final double MOST_REACH_M = 1e7;

  /** Around a lone site. */
  private static final double USUAL_MARGIN_M = 1000;

  /**
   * Refuses one past the limits.
   *
   * @param area west, south, east and north; if empty, the cells with a margin
   */
  public static CoverageGrid of(Scenario scenario, List<Double> area, OptionalDouble givenStepM) {
    List<Double> edges = area.isEmpty() ? around(scenario) : area;
    if (edges.size() != 4
        || !edges.stream().allMatch(edge -> Math.abs(edge) <= 2 * MOST_REACH_M)
        || edges.get(0) > edges.get(2)
        || edges.get(1) > edges.get(3)) {
      throw new BadInputException(
          "--area-m: expected WEST,SOUTH,EAST,NORTH in metres, each within 20,000 km");
    }
    double wideM = edges.get(2) - edges.get(0);
    double highM = edges.get(3) - edges.get(1);
    double stepM =
        givenStepM.orElse(round(Math.max(LEAST_STEP_M, Math.max(wideM, highM) / USUAL_STEPS)));
    if (!(stepM >= LEAST_STEP_M && stepM <= MOST_REACH_M)) {
      throw new BadInputException("--step-m: expected " + LEAST_STEP_M + " m to 10,000 km");
    }
    double westM = area.isEmpty() ? stepM * Math.ceil(edges.get(0) / stepM) : edges.get(0);
    double southM = area.isEmpty() ? stepM * Math.ceil(edges.get(1) / stepM) : edges.get(1);
    double columns = Math.max(1, Math.floor((edges.get(2) - westM) / stepM + 1e-9) + 1);
    double rows = Math.max(1, Math.floor((edges.get(3) - southM) / stepM + 1e-9) + 1);
    long senders = sites(scenario).count() + scenario.emitters().size();
    if (columns * rows > MOST_POINTS || columns * rows * (double) senders > MOST_LINKS) {
      throw new BadInputException(
          "the grid has %.0f by %.0f points for %d transmitters; the limits are %d points, and %d points times transmitters. Raise --step-m, or give a smaller --area-m"
              .formatted(columns, rows, senders, MOST_POINTS, MOST_LINKS));
    }
    return new CoverageGrid(westM, southM, stepM, (int) columns, (int) rows);
  }

  private static Stream<Position> sites(Scenario scenario) {
    return scenario.transmitters().stream()
        .filter(TransmitterSetup::baseStation)
        .flatMap(cell -> scenario.placement(cell.id()).stream())
        .map(place -> place.track().at(0));
  }

  /** The margin is two thirds of the way from the first site to its nearest neighbour. */
  private static List<Double> around(Scenario scenario) {
    List<Position> sites = sites(scenario).distinct().toList();
    double marginM =
        sites.stream()
            .skip(1)
            .mapToDouble(site -> site.distanceTo(sites.get(0)) * 2 / 3)
            .min()
            .orElse(USUAL_MARGIN_M);
    DoubleSummaryStatistics x = sites.stream().mapToDouble(Position::x).summaryStatistics();
    DoubleSummaryStatistics y = sites.stream().mapToDouble(Position::y).summaryStatistics();
    return List.of(
        x.getMin() - marginM, y.getMin() - marginM, x.getMax() + marginM, y.getMax() + marginM);
  }

  /** The greatest of 1, 2 and 5 times a power of ten that is no greater. */
  private static double round(double metres) {
    double decade = StrictMath.pow(10, Math.floor(StrictMath.log10(metres)));
    return decade * (metres >= 5 * decade ? 5 : metres >= 2 * decade ? 2 : 1);
  }

  Position at(int column, int row) {
    return new Position(westM + column * stepM, southM + row * stepM);
  }
}
