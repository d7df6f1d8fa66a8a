package org.dualcell;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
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

  /** The same quantity of one of a problem's {@linkplain Problem#field fields}. */
  default Quantity of(String field) {
    return new OfField(field, plain());
  }

  /** This quantity without the name of its field. */
  default Quantity plain() {
    return this;
  }

  /** A quantity whose u is a named field. */
  record OfField(String field, Quantity quantity) implements Quantity {
    @Override
    public Quantity plain() {
      return quantity.plain();
    }

    @Override
    public List<Quantity> quantities() {
      return List.of(this);
    }

    @Override
    public double combine(double[] values) {
      return values[0];
    }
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
   * A weighted sum of the solution at many points, which costs no more than one of them. In time it
   * must be a goal by itself, or one that {@link Goal#of} reads.
   */
  record Probes(List<Probe> probes) implements Quantity {
    /** Copies the list, which must not be empty. */
    public Probes {
      probes = List.copyOf(probes);
      if (probes.isEmpty()) {
        throw new InputException("there is no probe; give at least one");
      }
    }

    @Override
    public List<Quantity> quantities() {
      return List.of(this);
    }

    @Override
    public double combine(double[] values) {
      return values[0];
    }
  }

  /**
   * One term of {@link Probes}. A fault of it has its number, from 0, at the end of the subject.
   *
   * @param time empty in a steady study, or for the end
   */
  record Probe(List<Double> at, OptionalDouble time, double weight) {
    /** Copies the coordinates. */
    public Probe {
      at = List.copyOf(at);
    }
  }

  /**
   * A diffusive flux, taken from the scheme's own balance.
   *
   * @param part a boundary part of the mesh, or a named boundary entry of the problem
   */
  record Flux(String part) implements Quantity {}

  /**
   * The flux through an inner part, with n out of a side. The run cuts its mesh open there.
   *
   * @param part an interface entry of the problem, or an inner part of the mesh
   * @param side the region whose side counts; null for both sides
   * @param normal if not empty, only the side counts whose n points this way
   */
  @SuppressWarnings("exports") // hosts need no JSpecify jar
  record Crossing(String part, @Nullable String side, List<Double> normal) implements Quantity {
    /** Copies the list. */
    public Crossing {
      normal = List.copyOf(normal);
    }

    @Override
    public List<Quantity> quantities() {
      return List.of(this);
    }

    @Override
    public double combine(double[] values) {
      return values[0];
    }

    /** The same for the side of a region, by name or tag. */
    public Crossing onSideOf(String region) {
      return new Crossing(part, region, normal);
    }

    /** The same with n along a direction, as across a section within one region. */
    public Crossing along(double... direction) {
      return new Crossing(part, side, Arrays.stream(direction).boxed().toList());
    }
  }

  /**
   * The greatest or the least value of u; {@link Analysis#place()} tells where it lies.
   *
   * @param greatest false for the least
   * @param part where it is sought; null for the whole domain
   * @param onBoundary whether the part is a boundary part and not a region
   */
  @SuppressWarnings("exports") // hosts need no JSpecify jar
  record Extremum(boolean greatest, @Nullable String part, boolean onBoundary) implements Quantity {
    @Override
    public List<Quantity> quantities() {
      return List.of(this);
    }

    @Override
    public double combine(double[] values) {
      return values[0];
    }

    /** The same over a region, by name or tag. */
    public Extremum overRegion(String region) {
      return new Extremum(greatest, region, false);
    }

    /** The same over a boundary part of the mesh, or a named entry of the problem. */
    public Extremum overBoundary(String boundary) {
      return new Extremum(greatest, boundary, true);
    }
  }
}
