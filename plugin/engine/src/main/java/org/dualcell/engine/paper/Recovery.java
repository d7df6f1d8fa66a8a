package org.dualcell.engine.paper;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;

/**
 * The paper's i_T^+: a quadratic is fitted around each vertex, and each edge takes its ends' mean.
 */
public final class Recovery {
  /** Keeps the fit defined on a patch that is too small or too flat for a quadratic. */
  private static final double RIDGE = 1e-10;

  private final Grid grid;
  private final SparseMatrix neighbours;
  private final double[] values;

  /** The fit's terms: a slope per axis, then the products of two axes. */
  private final int terms;

  private Recovery(Grid grid, double[] values) {
    this.grid = grid;
    this.values = values;
    neighbours = grid.linear().pattern();
    terms = grid.dimension * (grid.dimension + 3) / 2;
  }

  /** The quadratic function with these values at the vertices, exact if they are a quadratic's. */
  public static FeFunction of(Grid grid, double[] values) {
    return new FeFunction(grid.quadratic(), new Recovery(grid, values).recover());
  }

  private double[] recover() {
    double[] fits = new double[grid.vertexCount * terms];
    Blocks.forEach(
        grid.tasks,
        grid.vertexCount,
        (from, to) -> {
          for (int vertex = from; vertex < to; vertex++) {
            System.arraycopy(fit(vertex), 0, fits, vertex * terms, terms);
          }
        });
    Space space = grid.quadratic();
    double[] recovered = Arrays.copyOf(values, space.size);
    double[] row = new double[terms];
    for (int first = 0; first < space.unknowns.length; first += space.perCell) {
      for (int edge = 0; edge < space.perCell - grid.corners; edge++) {
        int a = space.unknowns[first + Simplex.from(edge)];
        int b = space.unknowns[first + Simplex.to(edge)];
        monomials(a, b, row);
        double curvature = 0;
        for (int term = grid.dimension; term < terms; term++) {
          curvature += (fits[a * terms + term] + fits[b * terms + term]) * row[term];
        }
        recovered[space.unknowns[first + grid.corners + edge]] = -curvature / 8;
      }
    }
    return recovered;
  }

  private void monomials(int centre, int vertex, double[] row) {
    int next = grid.dimension;
    for (int axis = 0; axis < grid.dimension; axis++) {
      row[axis] = grid.coordinate(vertex, axis) - grid.coordinate(centre, axis);
      for (int other = 0; other <= axis; other++) {
        row[next++] = row[axis] * row[other];
      }
    }
  }

  /** Least squares over the neighbours and theirs, the nearer weighing more. */
  private double[] fit(int centre) {
    Set<Integer> patch = new LinkedHashSet<>();
    for (int k = neighbours.start[centre]; k < neighbours.start[centre + 1]; k++) {
      int near = neighbours.columns[k];
      for (int m = neighbours.start[near]; m < neighbours.start[near + 1]; m++) {
        patch.add(neighbours.columns[m]);
      }
    }
    patch.remove(centre);
    double[][] normal = new double[terms][terms + 1];
    double[] row = new double[terms + 1];
    for (int vertex : patch) {
      monomials(centre, vertex, row);
      row[terms] = values[vertex] - values[centre];
      double squared = Vectors.dot(row, row, 0, grid.dimension);
      double weight = 1 / (squared * squared * squared);
      for (int i = 0; i < terms; i++) {
        for (int j = i; j <= terms; j++) {
          normal[i][j] += weight * row[i] * row[j];
        }
      }
    }
    return solve(normal);
  }

  /** Solves symmetric normal equations, given by their upper triangle and right-hand side. */
  private double[] solve(double[][] normal) {
    double largest = 0;
    for (int i = grid.dimension; i < terms; i++) {
      largest = Math.max(largest, normal[i][i]);
    }
    for (int i = grid.dimension; i < terms; i++) {
      normal[i][i] += RIDGE * largest;
    }
    return Dense.solveSymmetric(normal);
  }
}
