package org.dualcell.engine.geometry;

import java.util.Locale;

/** Positions and numbers as messages give them. */
public final class Places {
  private Places() {}

  /** A position, with as many coordinates as a grid has. */
  public static String of(Grid grid, double x, double y, double z) {
    return "(" + brief(x) + ", " + brief(y) + (grid.dimension == 3 ? ", " + brief(z) : "") + ")";
  }

  /** A vertex's position. */
  public static String of(Grid grid, int vertex) {
    return of(
        grid, grid.coordinate(vertex, 0), grid.coordinate(vertex, 1), grid.coordinate(vertex, 2));
  }

  /** A number to ten digits at most. */
  public static String brief(double value) {
    return String.format(Locale.ROOT, "%.10g", value)
        .replaceFirst("(\\.\\d*?)0+(e|$)", "$1$2")
        .replaceFirst("\\.(e|$)", "$1");
  }
}
