package io.chipstream.scenario.geometry;

import java.util.ArrayList;
import java.util.List;

/**
 * The ground that a layout's cells serve: each has its sector of its site's hexagon. Cells are
 * numbered from 0, site by site.
 */
public final class Coverage {
  /** How closely the ground of two cells meets. */
  public enum Contact {
    NONE,
    CORNER,
    /** They share a mast, or a stretch of border. */
    BORDER
  }

  /** Two neighbouring sites see their common edge within this angle of each other. */
  private static final double HALF_EDGE_DEG = 30;

  private static final double ROUNDING = 1e-6;

  private final List<Position> sites;
  private final double spacingM;
  private final int sectors;
  private final Wrap wrap;
  private final double firstAzimuthDeg;

  public Coverage(HexGrid grid, int sectors, double firstAzimuthDeg, Wrap wrap) {
    this.wrap = wrap;
    this.sites = grid.sites();
    this.spacingM = grid.spacingM();
    this.sectors = sectors;
    this.firstAzimuthDeg = firstAzimuthDeg;
  }

  /** A cell's number in a pattern that repeats over the grid; {@code skew} picks the pattern. */
  int inPattern(int cell, int skew) {
    long columns = Math.round(site(cell).y() / (spacingM * Math.sqrt(3) / 2));
    long rows = Math.round(site(cell).x() / spacingM - columns / 2.0);
    return (int) (skew == 0 ? 0 : sectors * (rows + skew * columns)) + cell % sectors;
  }

  public int cells() {
    return sites.size() * sectors;
  }

  public Position site(int cell) {
    return sites.get(cell / sectors);
  }

  /** About the middle of a cell's ground. */
  Position centre(int cell) {
    return sectors == 1 ? site(cell) : site(cell).moved(spacingM / 3, azimuthDeg(cell));
  }

  /** A distance in units of that between neighbouring sites. */
  double spacings(Position from, Position to) {
    return from.distanceTo(wrap.nearest(to, from)) / spacingM;
  }

  /** The other cells whose sites lie within so many site distances of a cell's. */
  public List<Integer> within(int cell, double spacings) {
    List<Integer> near = new ArrayList<>();
    for (int first = 0; first < cells(); first += sectors) {
      if (spacings(site(cell), site(first)) <= spacings + ROUNDING) {
        for (int other = first; other < first + sectors; other++) {
          if (other != cell) {
            near.add(other);
          }
        }
      }
    }
    return near;
  }

  public Contact contact(int cell, int other) {
    if (cell / sectors == other / sectors) {
      return Contact.BORDER;
    }
    if (spacings(site(cell), site(other)) > 1 + ROUNDING) {
      return Contact.NONE;
    }
    // Seen from the other site, the same edge runs the other way.
    double own = offAxisDeg(cell, other);
    double facing = -offAxisDeg(other, cell);
    double halfSector = sectors == 1 ? Double.POSITIVE_INFINITY : 180.0 / sectors;
    double sharedDeg =
        Math.min(HALF_EDGE_DEG, Math.min(own, facing) + halfSector)
            - Math.max(-HALF_EDGE_DEG, Math.max(own, facing) - halfSector);
    if (Math.abs(sharedDeg) <= ROUNDING) {
      return Contact.CORNER;
    }
    return sharedDeg > 0 ? Contact.BORDER : Contact.NONE;
  }

  private double offAxisDeg(int cell, int toward) {
    return Math.IEEEremainder(
        azimuthDeg(cell) - site(cell).bearingDegTo(wrap.nearest(site(toward), site(cell))), 360);
  }

  private double azimuthDeg(int cell) {
    return firstAzimuthDeg + 360.0 * (cell % sectors) / sectors;
  }
}
