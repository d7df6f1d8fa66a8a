package org.dualcell.engine.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dualcell.InputException;
import org.dualcell.engine.linalg.Vectors;

/**
 * A point within a cell.
 *
 * @param cell the cell
 * @param lambda the point's four barycentric coordinates
 */
public record Spot(int cell, double[] lambda) {
  private static final double SLACK = 1e-9;

  /**
   * The point in each cell that holds it, allowing for rounding.
   *
   * @param subject the setting that gave the point
   * @throws InputException if it is not a point of the mesh
   */
  public static List<Spot> find(Grid grid, List<Double> at, String subject) {
    if (at.size() != grid.dimension) {
      throw new InputException(
          subject,
          "the point "
              + at
              + " needs "
              + grid.dimension
              + " coordinates, as the mesh is "
              + grid.dimension
              + "D");
    }
    double[] point = new double[3];
    Arrays.setAll(point, axis -> axis < at.size() ? at.get(axis) : 0);
    double rounding = 4 * Math.ulp(Vectors.sumOfSizes(point));
    Simplex simplex = new Simplex(grid);
    double[] lambda = new double[4];
    List<Spot> spots = new ArrayList<>();
    for (int cell = 0; cell < grid.cellCount; cell++) {
      simplex.load(cell);
      simplex.barycentric(point[0], point[1], point[2], lambda);
      boolean inside = Double.isFinite(rounding);
      for (int corner = 0; inside && corner < grid.corners; corner++) {
        inside =
            lambda[corner]
                >= -SLACK
                    - rounding
                        * Math.sqrt(Simplex.dot(simplex.slope, corner, simplex.slope, corner));
      }
      if (inside) {
        spots.add(new Spot(cell, lambda.clone()));
      }
    }
    if (spots.isEmpty()) {
      throw new InputException(
          subject,
          "the point "
              + grid.place(point[0], point[1], point[2])
              + " lies outside the mesh; give a point inside it or on its boundary");
    }
    return spots;
  }
}
