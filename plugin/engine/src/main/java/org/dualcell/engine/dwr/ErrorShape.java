package org.dualcell.engine.dwr;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Spectrum;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.parallel.Blocks;

/**
 * What the {@link Spectrum} of u+ and z says of each cell's error, beside its size: along which
 * edges it arises, and how fast it falls with the degree. Both are means over the functions, slabs,
 * fields and goals that have been added, weighted by their indicators.
 */
public final class ErrorShape {
  /**
   * The decay of a function that a cell resolves to rounding. No greater one is believed, since a
   * single term may be small by chance.
   */
  private static final double FASTEST = 4;

  private final int edges;

  /** By cell, the weighted share of each edge, and then the weighted decay. */
  private final double[] sums;

  private int degree = 2;

  /** One to which nothing has been added. Without cells, it stands for any mesh. */
  public ErrorShape(int dimension, int cells) {
    edges = dimension * (dimension + 1) / 2;
    sums = new double[cells * (edges + 1)];
  }

  private ErrorShape(int edges, double[] sums, int degree) {
    this.degree = degree;
    this.edges = edges;
    this.sums = sums;
  }

  /** Adds some functions, which cause the indicators together. */
  public void add(Grid grid, List<FeFunction> functions, double[] indicators) {
    functions.forEach(function -> degree = Math.max(degree, function.space().degree));
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          for (FeFunction function : functions) {
            Spectrum spectrum = new Spectrum(grid, function.space());
            for (int cell = from; cell < to; cell++) {
              spectrum.load(cell, function.coefficients());
              add(grid.meshCell[cell], spectrum, indicators[cell] / functions.size());
            }
          }
        });
  }

  /** Adds errors that have no direction, and that no degree lessens. */
  public void addEvenly(Grid grid, double[] indicators) {
    for (int k = 0; k < indicators.length * edges; k++) {
      sums[grid.meshCell[k / edges] * (edges + 1) + k % edges] += indicators[k / edges] / edges;
    }
  }

  private void add(int cell, Spectrum spectrum, double weight) {
    double total = spectrum.total();
    if (total > 0) {
      for (int edge = 0; edge < edges; edge++) {
        sums[cell * (edges + 1) + edge] += weight * (spectrum.highest[edge] / total);
      }
      sums[cell * (edges + 1) + edges] += weight * Math.min(FASTEST, spectrum.decay());
    }
  }

  /** That of some multiples of errors. */
  public static ErrorShape sum(List<Supplier<ErrorShape>> parts, List<Double> factors) {
    ErrorShape sum = parts.get(0).get().times(factors.get(0));
    for (int k = 1; k < parts.size(); k++) {
      Dense.subtract(sum.sums, -factors.get(k), parts.get(k).get().sums);
    }
    return sum;
  }

  /** A new one for a multiple of the error. */
  public ErrorShape times(double factor) {
    return new ErrorShape(edges, Arrays.stream(sums).map(sum -> factor * sum).toArray(), degree);
  }

  /** That of the functions. */
  public int degree() {
    return degree;
  }

  private double weight(int cell) {
    double sum = 0;
    for (int k = cell * (edges + 1); sums.length > 0 && k < cell * (edges + 1) + edges; k++) {
      sum += sums[k];
    }
    return sum;
  }

  /** By edge, its share of a mesh cell's error; equal ones where nothing is known. */
  public double[] shares(int cell) {
    double weight = weight(cell);
    double[] shares = new double[edges];
    Arrays.setAll(
        shares,
        edge ->
            weight > Double.MIN_NORMAL ? sums[cell * (edges + 1) + edge] / weight : 1.0 / edges);
    return shares;
  }

  /** The {@linkplain Spectrum#decay decay} in a mesh cell; 0 where nothing is known. */
  public double decay(int cell) {
    double weight = weight(cell);
    return weight > Double.MIN_NORMAL ? sums[cell * (edges + 1) + edges] / weight : 0;
  }
}
