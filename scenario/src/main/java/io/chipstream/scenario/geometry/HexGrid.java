package io.chipstream.scenario.geometry;

import io.chipstream.phy.RandomKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Sites on a hexagonal grid: the first at the origin, the others in rings around it. */
public final class HexGrid {
  private final List<Position> sites = new ArrayList<>();
  private final double spacingM;

  public HexGrid(int count, double spacingM) {
    this.spacingM = spacingM;
    sites.add(Position.ORIGIN);
    for (int ring = 1; sites.size() < count; ring++) {
      for (int place = 0; place < 6 * ring && sites.size() < count; place++) {
        // Rings start at a bearing of 30 degrees, so that three sectors point between neighbours.
        double cornerDeg = 30 + 60 * (place / ring);
        Position corner = Position.ORIGIN.moved(ring * spacingM, cornerDeg);
        sites.add(corner.moved(place % ring * spacingM, cornerDeg + 120));
      }
    }
  }

  /** The repeat that gives every site whole rings of neighbours, if the sites are whole rings. */
  public Optional<Wrap> wrap() {
    int rings = 0;
    while (3 * rings * (rings + 1) + 1 < sites.size()) {
      rings++;
    }
    double outM = (rings + 1) * spacingM;
    double alongM = rings * spacingM;
    return 3 * rings * (rings + 1) + 1 == sites.size()
        ? Optional.of(
            new Wrap(
                Stream.of(30, 90)
                    .map(deg -> Position.ORIGIN.moved(outM, deg).moved(alongM, deg + 60))
                    .toList()))
        : Optional.empty();
  }

  double spacingM() {
    return spacingM;
  }

  public List<Position> sites() {
    return List.copyOf(sites);
  }

  /**
   * A track that starts anywhere in the sites' hexagons, with even chance. At a speed above 0 it
   * goes round a block whose side is a quarter of the spacing, so it stays among the same cells.
   */
  public Track scatter(RandomKey key, double speedKmh) {
    Position site = sites.get((int) (key.uniformAt(0) * sites.size()));
    double radiusM = spacingM / Math.sqrt(3);
    // A hexagon is three rhombuses.
    double rhombusDeg = 120 * Math.floor(3 * key.uniformAt(1));
    Position start =
        site.moved(radiusM * key.uniformAt(2), rhombusDeg)
            .moved(radiusM * key.uniformAt(3), rhombusDeg + 120);
    return speedKmh == 0
        ? Track.fixed(start)
        : Track.square(start, 360 * key.uniformAt(4), spacingM / 4, speedKmh / 3.6);
  }
}
