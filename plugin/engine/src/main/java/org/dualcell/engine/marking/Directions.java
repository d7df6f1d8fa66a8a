package org.dualcell.engine.marking;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dualcell.Mesh;
import org.dualcell.Metric;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/** Gives directions to the pieces that a plug-in or an outside refiner has chosen. */
public final class Directions {
  private Directions() {}

  /**
   * The metric of {@link org.dualcell.Indicators#metric}, in which each axis has the same error.
   */
  public static Metric metric(Mesh mesh, ErrorShape shape, IntToDoubleFunction pieces) {
    RegularFrame frame = new RegularFrame(mesh.dimension());
    double[] counts = new double[mesh.cellCount()];
    Arrays.setAll(counts, pieces);
    double[][] squares = new double[counts.length][];
    for (int cell = 0; cell < counts.length; cell++) {
      double[][] axes = frame.axes(shape.shares(cell));
      double[] shares = frame.eigenvalues(axes);
      double least = counts[cell] == 1 ? 1 : 1 / (ErrorLaw.MOST_SLICES * ErrorLaw.MOST_SLICES);
      double[] logarithms =
          Arrays.stream(shares)
              .map(share -> Math.pow(Math.max(0, share / shares[0]), 1.0 / shape.degree()))
              .map(square -> Math.log(Math.max(least, square)))
              .toArray();
      double mean = Vectors.sum(logarithms) / logarithms.length;
      squares[cell] =
          frame.onEdges(axes, Arrays.stream(logarithms).map(own -> Math.exp(own - mean)).toArray());
    }
    Metric shapes = of(mesh, new Smoothing(mesh, frame).of(squares, Tasks.SERIAL));
    return shapes.times(
        cell -> Math.pow(counts[cell] / shapes.pieces(cell), 1.0 / mesh.dimension()));
  }

  /** From the squared lengths by cell and edge. */
  static Metric of(Mesh mesh, double[][] squares) {
    return Metric.of(
        mesh, Arrays.stream(squares).flatMapToDouble(Arrays::stream).map(Math::sqrt).toArray());
  }
}
