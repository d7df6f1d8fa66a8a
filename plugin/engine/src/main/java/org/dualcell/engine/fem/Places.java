package org.dualcell.engine.fem;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Positions and numbers as messages give them. */
public final class Places {
  private Places() {}

  /** A position, with as many coordinates as a grid has. */
  public static String of(Grid grid, double x, double y, double z) {
    return DoubleStream.of(x, y, z)
        .limit(grid.dimension)
        .mapToObj(Places::brief)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** A vertex's position. */
  public static String of(Grid grid, int vertex) {
    return of(grid, grid.position(vertex));
  }

  /** A vector, with as many components as a grid has coordinates. */
  public static String of(Grid grid, double[] vector) {
    return of(grid, vector[0], vector[1], vector[2]);
  }

  /** A number to ten digits at most. */
  public static String brief(double value) {
    return brief(value, 10);
  }

  /** The same, rounded to so many digits. */
  public static String brief(double value, int digits) {
    return String.format(Locale.ROOT, "%." + digits + "g", value)
        .replaceFirst("(\\.\\d*?)0+(e|$)", "$1$2")
        .replaceFirst("\\.(e|$)", "$1");
  }
}
