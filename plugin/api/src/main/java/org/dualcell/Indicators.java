package org.dualcell;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * An estimate, cell by cell.
 *
 * <p>Each signed part adds up to that part of the {@link Estimate}. Neighbours' signed terms
 * cancel, the paper's nonconformity above all, so mark by {@link Kind#ABSOLUTE}.
 */
public final class Indicators {
  /** What is localised. */
  public enum Kind {
    /** The mesh error that refining the cell would lessen; at least 0, and without model error. */
    ABSOLUTE,
    /** The sum of the next three. */
    SIGNED,
    /** eta_T. */
    DISCRETIZATION,
    /** eta_nc, as in the paper's Section 5. */
    NONCONFORMITY,
    /** eta_m. */
    MODEL
  }

  private final Mesh mesh;
  private final double[] absolute;
  private final double[] discretization;
  private final double[] nonconformity;
  private final double[] model;

  /** Empty if no cell is curved. */
  private final double[] geometry;

  private final Function<IntToDoubleFunction, Metric> directions;

  /** Copies one finite value per cell of each kind; the absolute ones are at least 0. */
  public Indicators(
      Mesh mesh,
      double[] absolute,
      double[] discretization,
      double[] nonconformity,
      double[] model) {
    this.mesh = mesh;
    this.absolute = checked(absolute, 0);
    this.discretization = checked(discretization, -Double.MAX_VALUE);
    this.nonconformity = checked(nonconformity, -Double.MAX_VALUE);
    this.model = checked(model, -Double.MAX_VALUE);
    this.geometry = new double[0];
    directions = pieces -> Metric.of(mesh, pieces);
  }

  private Indicators(
      Indicators others, double[] geometry, Function<IntToDoubleFunction, Metric> directions) {
    mesh = others.mesh;
    absolute = others.absolute;
    discretization = others.discretization;
    nonconformity = others.nonconformity;
    model = others.model;
    this.geometry = geometry;
    this.directions = directions;
  }

  /** These indicators with a {@link #geometry()}, which is copied. */
  public Indicators withGeometry(double[] perCell) {
    return new Indicators(this, checked(perCell, -Double.MAX_VALUE), directions);
  }

  /** These indicators with the function that gives their {@link #metric}. */
  public Indicators withDirections(Function<IntToDoubleFunction, Metric> metrics) {
    return new Indicators(this, geometry, metrics);
  }

  /**
   * The metric that cuts each cell into some pieces, thin in the directions in which its error
   * arises. Indicators that know no directions keep the cells' shapes.
   *
   * @param pieces by cell, a number above 0; 1 leaves it as it is, and less merges it
   */
  public Metric metric(IntToDoubleFunction pieces) {
    return directions.apply(pieces);
  }

  /**
   * A new array with each cell's part of the nonconformity that comes from not following the shape.
   */
  public double[] geometry() {
    return Arrays.copyOf(geometry, absolute.length);
  }

  /** Indicators that are all discretization error, from one signed value per cell. */
  public static Indicators of(Mesh mesh, double[] signed) {
    double[] none = new double[signed.length];
    return new Indicators(mesh, Arrays.stream(signed).map(Math::abs).toArray(), signed, none, none);
  }

  private double[] checked(double[] values, double least) {
    boolean valid = values.length == mesh.cellCount();
    for (double value : values) {
      valid &= value >= least && value <= Double.MAX_VALUE;
    }
    if (!valid) {
      throw new InputException(
          "indicators need one finite value per cell, and absolute ones cannot be negative");
    }
    return values.clone();
  }

  /** The mesh they belong to. */
  public Mesh mesh() {
    return mesh;
  }

  /** One cell's indicator. */
  public double get(Kind kind, int cell) {
    return switch (kind) {
      case ABSOLUTE -> absolute[cell];
      case SIGNED -> discretization[cell] + nonconformity[cell] + model[cell];
      case DISCRETIZATION -> discretization[cell];
      case NONCONFORMITY -> nonconformity[cell];
      case MODEL -> model[cell];
    };
  }

  /** A new array with each cell's indicator. */
  public double[] perCell(Kind kind) {
    double[] values = new double[absolute.length];
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] = get(kind, cell);
    }
    return values;
  }

  /** A new array in which each cell has shared its indicator equally among its vertices. */
  public double[] perVertex(Kind kind) {
    int corners = mesh.dimension() + 1;
    double[] values = new double[mesh.vertexCount()];
    for (int cell = 0; cell < absolute.length; cell++) {
      for (int corner = 0; corner < corners; corner++) {
        values[mesh.vertex(cell, corner)] += get(kind, cell) / corners;
      }
    }
    return values;
  }

  /** The sum over all cells. */
  public double sum(Kind kind) {
    double sum = 0;
    for (int cell = 0; cell < absolute.length; cell++) {
      sum += get(kind, cell);
    }
    return sum;
  }

  /** The first cell with the largest absolute indicator. */
  public int largest() {
    int largest = 0;
    for (int cell = 1; cell < absolute.length; cell++) {
      largest = absolute[cell] > absolute[largest] ? cell : largest;
    }
    return largest;
  }
}
