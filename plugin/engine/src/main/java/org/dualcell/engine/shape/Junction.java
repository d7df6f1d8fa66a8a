package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The place where several surfaces meet, or in 2D several curves. */
final class Junction {
  /** The sine of the least angle at which two surfaces still fix where they meet. */
  private static final double TRANSVERSAL = 0.1;

  /** A normal is found by projecting a point from this share of a facet's size above it. */
  private static final double PROBE = 1e-2;

  /** Surfaces that meet at an angle are reached in a few. */
  private static final int MOST_STEPS = 20;

  /**
   * One of the surfaces.
   *
   * @param normal about its unit normal
   * @param size about the size of its facet
   */
  record Sheet(Manifold manifold, Point normal, double size) {
    Point normalAt(Point point) {
      Point above = manifold.project(point).plus(PROBE * size, normal);
      return above.minus(manifold.project(above)).unit();
    }
  }

  private Junction() {}

  /**
   * The manifold on which the surfaces meet near a point. Where they do not fix it, as when they
   * are tangent, a curve through the vertices does.
   */
  static Manifold of(List<Sheet> sheets, Optional<Manifold> curve, Point near, int codimension) {
    List<Sheet> known = new ArrayList<>();
    List<Point> normals = new ArrayList<>();
    boolean given =
        sheets.stream().anyMatch(sheet -> sheet.manifold.basis() == Manifold.Basis.GIVEN);
    for (Sheet sheet :
        sheets.stream().sorted(Comparator.comparing(sheet -> sheet.manifold.basis())).toList()) {
      // A reconstruction passes through its own border, so it adds nothing to that.
      if (sheet.manifold.basis() != Manifold.Basis.RECONSTRUCTED || given) {
        Point fresh = beyond(normals, sheet.normalAt(near));
        if (fresh.length() > TRANSVERSAL) {
          known.add(sheet);
          normals.add(fresh.unit());
        }
      }
    }
    Optional<Manifold> start =
        curve.filter(
            line ->
                known.size() < codimension
                    || (!given && line.basis() == Manifold.Basis.RECOGNISED));
    double deviation =
        start
            .map(Manifold::deviation)
            .orElseGet(
                () ->
                    known.stream()
                        .mapToDouble(sheet -> sheet.manifold.deviation())
                        .max()
                        .orElse(0));
    return new Manifold(
        point -> meet(known, start.map(line -> line.project(point)).orElse(point)),
        deviation,
        start.map(Manifold::basis).orElse(Manifold.Basis.RECOGNISED));
  }

  private static Point beyond(List<Point> orthonormal, Point direction) {
    Point rest = direction;
    for (Point unit : orthonormal) {
      rest = rest.across(unit);
    }
    return rest;
  }

  /** Newton's method with the shortest steps. */
  private static Point meet(List<Sheet> sheets, Point start) {
    if (sheets.size() <= 1) {
      return sheets.isEmpty() ? start : sheets.get(0).manifold.project(start);
    }
    Point point = start;
    for (int step = 0; step < MOST_STEPS && !onAll(sheets, point); step++) {
      Point change = Point.ZERO;
      List<Point> used = new ArrayList<>();
      for (Sheet sheet : sheets) {
        Point gap = sheet.manifold.project(point).minus(point).minus(change);
        Point normal = sheet.normalAt(point);
        Point fresh = beyond(used, normal);
        if (fresh.length() > TRANSVERSAL / 2) {
          change = change.plus(gap.dot(normal) / fresh.dot(fresh), fresh);
          used.add(fresh.unit());
        }
      }
      point = point.plus(change);
    }
    return point;
  }

  private static boolean onAll(List<Sheet> sheets, Point point) {
    return sheets.stream()
        .allMatch(sheet -> sheet.manifold.project(point).distance(point) <= settled(sheets, point));
  }

  private static double settled(List<Sheet> sheets, Point point) {
    return 1e-14 * sheets.get(0).size + 2 * point.rounding();
  }
}
