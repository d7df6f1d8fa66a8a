package org.dualcell.cli.exchange;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.dualcell.Mesh;
import org.dualcell.MeshFile;

/** The numbers by which a file calls a mesh's cells. The pieces of a split cell share a number. */
final class CellNumbers {
  private final long[] numbers;
  private final int[] rows;

  /** The file holds the same cells, in any order. */
  CellNumbers(Mesh mesh, MeshFile file) {
    long[] own = new long[mesh.cellCount()];
    if (file.mesh() == mesh) {
      Arrays.setAll(own, file::cellNumber);
    } else {
      NearestPoints search = new NearestPoints(centroids(file.mesh()));
      double[] places = centroids(mesh);
      Arrays.setAll(
          own, cell -> file.cellNumber(search.nearest(places, cell, Double.MAX_VALUE).get(0)));
    }
    numbers = LongStream.of(own).sorted().distinct().toArray();
    rows = new int[own.length];
    Arrays.setAll(rows, cell -> Arrays.binarySearch(numbers, own[cell]));
  }

  /** How many cells the file has: one row each, by ascending number. */
  int count() {
    return numbers.length;
  }

  long number(int row) {
    return numbers[row];
  }

  /** A value per row, merged from a starting value and those of its pieces. */
  double[] merged(IntToDoubleFunction perCell, double start, DoubleBinaryOperator merge) {
    double[] values = new double[numbers.length];
    Arrays.fill(values, start);
    for (int cell = 0; cell < rows.length; cell++) {
      values[rows[cell]] = merge.applyAsDouble(values[rows[cell]], perCell.applyAsDouble(cell));
    }
    return values;
  }

  private static double[] centroids(Mesh mesh) {
    int corners = mesh.dimension() + 1;
    double[] centroids = new double[3 * mesh.cellCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner < corners; corner++) {
        for (int axis = 0; axis < mesh.dimension(); axis++) {
          centroids[3 * cell + axis] += mesh.coordinate(mesh.vertex(cell, corner), axis) / corners;
        }
      }
    }
    return centroids;
  }
}
