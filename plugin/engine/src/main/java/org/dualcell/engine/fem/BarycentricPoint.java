package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dualcell.InputException;
import org.dualcell.engine.linalg.Vectors;

/**
 * A point within a cell.
 *
 * @param cell the cell
 * @param lambda the point's four barycentric coordinates
 */
public record BarycentricPoint(int cell, double[] lambda) {

  /** In barycentric coordinates; a longer step may leave where the map is regular. */
  private static final double LONGEST_STEP = 0.3;

  /** Barycentric coordinates this near to 0 are rounding. */
  private static final double SLACK = 1e-9;

  /**
   * A point may lie beyond a curved facet by this share of the cell's displacement: the map only
   * approximates the shape, and the point's digits may be few.
   */
  private static final double CURVED_SLACK = 0.02;

  /** Damped steps cross a cell in a few, and then converge quadratically. */
  private static final int NEWTON_STEPS = 30;

  /**
   * A point among the curved cells, and among the straight ones.
   *
   * @param curved the point in each cell that holds it, allowing for rounding
   * @param straight the same; if it lies between a chord and its arc, as among the curved cells
   */
  public record Located(List<BarycentricPoint> curved, List<BarycentricPoint> straight) {}

  /** Whether it lies on the side opposite a corner. */
  public boolean on(int opposite) {
    return lambda[opposite] < SLACK;
  }

  /**
   * Finds a point.
   *
   * @param subject the setting that gave the point
   * @throws InputException if it is not a point of the domain
   */
  public static Located find(Grid grid, CellMaps maps, List<Double> at, String subject) {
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
    Optional<double[]> straightened = maps.straighten(at, subject);
    double[] point =
        straightened.orElseGet(
            () -> Arrays.copyOf(at.stream().mapToDouble(Double::doubleValue).toArray(), 3));
    double rounding = 4 * Math.ulp(Vectors.sumOfSizes(point));
    Simplex simplex = new Simplex(grid);
    double[] lambda = new double[4];
    List<BarycentricPoint> straight = new ArrayList<>();
    List<BarycentricPoint> curved = new ArrayList<>();
    List<BarycentricPoint> near = new ArrayList<>();
    for (int cell = 0; Double.isFinite(rounding) && cell < grid.cellCount; cell++) {
      simplex.load(cell);
      simplex.barycentric(point[0], point[1], point[2], lambda);
      CellMap map = straightened.isPresent() ? null : maps.of(cell);
      if (holds(simplex, lambda, rounding)) {
        straight.add(new BarycentricPoint(cell, lambda.clone()));
      }
      double bulge = map == null ? 0 : invert(simplex, map, point, lambda);
      if (holds(simplex, lambda, rounding)) {
        curved.add(new BarycentricPoint(cell, lambda.clone()));
      } else if (bulge > 0 && holds(simplex, lambda, rounding + CURVED_SLACK * bulge)) {
        near.add(new BarycentricPoint(cell, lambda.clone()));
      }
    }
    List<BarycentricPoint> found = curved.isEmpty() ? near : curved;
    if (found.isEmpty()) {
      throw new InputException(
          subject,
          "the point "
              + Places.of(grid, point[0], point[1], point[2])
              + (straight.isEmpty()
                  ? " lies outside the mesh"
                  : " lies in the mesh, but outside the curved shape that it stands for")
              + "; give a point inside it or on its boundary");
    }
    return new Located(found, straight.isEmpty() ? found : straight);
  }

  private static boolean holds(Simplex simplex, double[] lambda, double distance) {
    for (int corner = 0; corner < simplex.corners; corner++) {
      if (!(lambda[corner]
          >= -SLACK
              - distance * Math.sqrt(Simplex.dot(simplex.slope, corner, simplex.slope, corner)))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Turns a point's coordinates in a straight cell into those in the curved one, or into NaN.
   *
   * @return about the cell's greatest displacement
   */
  private static double invert(Simplex simplex, CellMap map, double[] point, double[] lambda) {
    double bulge =
        map.bubbles().stream()
            .mapToDouble(
                bubble ->
                    Vectors.largest(bubble.coefficients) / (bubble.vertices.length == 1 ? 1 : 4))
            .sum();
    if (!holds(simplex, lambda, 4 * bulge)) {
      return 0;
    }
    Jacobian jacobian = new Jacobian(simplex);
    Arrays.fill(lambda, 0, simplex.corners, 1.0 / simplex.corners);
    double[] gap = new double[3];
    double[] change = new double[4];
    for (int step = 0; step < NEWTON_STEPS; step++) {
      jacobian.moveTo(map, lambda, 0);
      for (int axis = 0; axis < 3; axis++) {
        gap[axis] = point[axis] - simplex.origin[axis] - jacobian.displacement(axis);
        for (int corner = 1; corner < simplex.corners; corner++) {
          gap[axis] -= lambda[corner] * simplex.offset[3 * corner + axis];
        }
      }
      Arrays.setAll(
          change,
          corner -> Simplex.dot(jacobian.scaledSlope, corner, gap, 0) / jacobian.determinant);
      double size = Vectors.largest(change);
      Arrays.setAll(
          lambda, corner -> lambda[corner] + change[corner] * Math.min(1, LONGEST_STEP / size));
      if (size < SLACK) {
        return bulge;
      }
    }
    Arrays.fill(lambda, Double.NaN);
    return 0;
  }
}
