package org.dualcell.cli.exchange;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.dualcell.Mesh;
import org.dualcell.Metric;

/** A metric at the vertices, as remeshers take it: the log-Euclidean mean of the cells' tensors. */
final class MetricField {
  /** A smaller share of the largest eigenvalue is lost in rounding. */
  private static final double ROUNDING = 1e-15;

  private MetricField() {}

  /**
   * By vertex, the lower triangle of its tensor, row by row.
   *
   * @param byCell the metric that holds in each cell
   * @param unit the tensors' unit of length, in the mesh's
   */
  static double[][] atVertices(Mesh mesh, IntFunction<Metric> byCell, double unit) {
    int dimension = mesh.dimension();
    RealMatrix[] sums = new RealMatrix[mesh.vertexCount()];
    Arrays.fill(sums, MatrixUtils.createRealMatrix(dimension, dimension));
    int[] counts = new int[sums.length];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      RealMatrix tensor = MatrixUtils.createRealMatrix(byCell.apply(cell).tensor(cell));
      double least = ROUNDING * tensor.getTrace();
      RealMatrix logarithm = mapped(tensor, value -> Math.log(Math.max(least, value)));
      for (int corner = 0; corner <= dimension; corner++) {
        int vertex = mesh.vertex(cell, corner);
        sums[vertex] = sums[vertex].add(logarithm);
        counts[vertex]++;
      }
    }
    double[][] tensors = new double[sums.length][dimension * (dimension + 1) / 2];
    for (int vertex = 0; vertex < sums.length; vertex++) {
      int count = counts[vertex];
      RealMatrix mean = mapped(sums[vertex], sum -> unit * unit * Math.exp(sum / count));
      for (int row = 0, k = 0; row < dimension; row++) {
        for (int column = 0; column <= row; column++) {
          tensors[vertex][k++] = mean.getEntry(row, column);
        }
      }
    }
    return tensors;
  }

  /** A function of a matrix that is symmetric but for rounding. */
  private static RealMatrix mapped(RealMatrix matrix, DoubleUnaryOperator function) {
    EigenDecomposition axes =
        new EigenDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    double[] values = Arrays.stream(axes.getRealEigenvalues()).map(function).toArray();
    return axes.getV()
        .multiply(MatrixUtils.createRealDiagonalMatrix(values))
        .multiply(axes.getVT());
  }
}
