package org.dualcell.engine.marking;

import java.util.Arrays;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;

/**
 * Averages the metric of each cell with its neighbours'. One cell tells its axes only roughly, and
 * a refiner that obeys every cell keeps none of them long.
 *
 * <p>The mean is that of the logarithms in the cell's {@link RegularFrame}, so it does not depend
 * on how thin the cell is.
 */
final class Smoothing {
  /**
   * A neighbour whose lengths differ by more than this factor tells of another place, as where a
   * thin layer bends from one cell to the next.
   */
  private static final double FAR = 16;

  /** The share of its own size that a cell keeps, since that is known better than its axes. */
  private static final double KEPT = 0.5;

  private final Mesh mesh;
  private final RegularFrame frame;

  Smoothing(Mesh mesh, RegularFrame frame) {
    this.mesh = mesh;
    this.frame = frame;
  }

  /** Takes and returns the squared lengths by cell and edge. */
  double[][] of(double[][] squares, Tasks tasks) {
    double[][] smooth = new double[squares.length][];
    Blocks.forEach(
        tasks,
        squares.length,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            boolean fits =
                Arrays.stream(squares[cell]).allMatch(square -> square < 2 && square > 0.5);
            smooth[cell] = fits ? squares[cell] : mean(cell, squares);
          }
        });
    return smooth;
  }

  private double[] mean(int cell, double[][] squares) {
    double[] sum = logarithm(frame.axes(squares[cell]));
    double size = Vectors.sum(sum) / sum.length;
    int count = 1;
    for (int corner = 0; corner <= frame.dimension; corner++) {
      int other = mesh.neighbor(cell, corner);
      if (other >= 0) {
        double[][] axes = frame.axes(seenFrom(cell, other, squares[other]));
        if (axes[0][frame.dimension] < FAR * FAR
            && axes[frame.dimension - 1][frame.dimension] > 1 / (FAR * FAR)) {
          Dense.subtract(sum, -1, logarithm(axes));
          count++;
        }
      }
    }
    int terms = count;
    // The shift makes the form positive.
    double shift = 4 * Math.log(FAR);
    double restored = KEPT * (size - Vectors.sum(sum) / sum.length / terms);
    Arrays.setAll(sum, edge -> sum[edge] / terms + restored + shift);
    double[][] axes = frame.axes(sum);
    return frame.onEdges(
        axes,
        Arrays.stream(frame.eigenvalues(axes)).map(value -> Math.exp(value - shift)).toArray());
  }

  private double[] logarithm(double[][] axes) {
    return frame.onEdges(axes, Arrays.stream(frame.eigenvalues(axes)).map(Math::log).toArray());
  }

  /** The squared lengths of a cell's edges in a neighbour's metric. */
  private double[] seenFrom(int cell, int other, double[] squares) {
    double[][] lambdas = new double[frame.dimension + 1][];
    double[] point = new double[frame.dimension];
    for (int corner = 0; corner < lambdas.length; corner++) {
      int vertex = mesh.vertex(cell, corner);
      Arrays.setAll(point, axis -> mesh.coordinate(vertex, axis));
      lambdas[corner] = mesh.barycentric(other, point);
    }
    double[] seen = new double[frame.edges];
    for (int edge = 0; edge < seen.length; edge++) {
      double[] from = lambdas[Simplex.from(edge)];
      double[] to = lambdas[Simplex.to(edge)];
      for (int k = 0; k < seen.length; k++) {
        int a = Simplex.from(k);
        int b = Simplex.to(k);
        seen[edge] -= squares[k] * (to[a] - from[a]) * (to[b] - from[b]);
      }
    }
    return seen;
  }
}
