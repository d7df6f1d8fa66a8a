package org.dualcell;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the solver can measure. It is a goal in itself; {@link Goal} has the factories.
 */
public sealed interface Quantity extends Goal {
  @Override
  default List<Quantity> quantities() {
    return List.of(this);
  }

  @Override
  default double combine(double[] values) {
    return values[0];
  }

  /**
   * An integral or a mean.
   *
   * @param integrand what is integrated
   * @param part where; null for the whole domain
   * @param onBoundary whether the part is a boundary part and not a region
   * @param mean whether the integral is divided by the part's measure
   */
  @SuppressWarnings("exports") // hosts need no JSpecify jar
  record Integral(Integrand integrand, @Nullable String part, boolean onBoundary, boolean mean)
      implements Quantity {
    /** The same over a region, by name or tag. */
    public Integral overRegion(String region) {
      return new Integral(integrand, region, false, mean);
    }

    /** The same over a boundary part of the mesh, or a named boundary entry of the problem. */
    public Integral overBoundary(String boundary) {
      return new Integral(integrand, boundary, true, mean);
    }
  }

  /**
   * The solution, or a derivative, at a point.
   *
   * @param at the point
   * @param axis the direction of the derivative, from 0, or {@link #VALUE}
   */
  record Point(List<Double> at, int axis) implements Quantity {
    /** In place of an axis: no derivative. */
    public static final int VALUE = -1;

    /** Copies the coordinates. */
    public Point {
      at = List.copyOf(at);
    }
  }

  /**
   * A diffusive flux, taken from the scheme's own balance.
   *
   * @param part a boundary part of the mesh, or a named boundary entry of the problem
   */
  record Flux(String part) implements Quantity {}
}
