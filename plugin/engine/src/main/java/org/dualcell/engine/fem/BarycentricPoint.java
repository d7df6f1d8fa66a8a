package org.dualcell.engine.fem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.InputException;
import org.dualcell.engine.linalg.Vectors;
import org.jspecify.annotations.Nullable;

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
    return findAll(grid, maps, List.of(at), subject).get(0);
  }

  /** Finds any number of points in one pass over the cells. */
  public static List<Located> findAll(
      Grid grid, CellMaps maps, List<List<Double>> points, String subject) {
    List<Search> searches = points.stream().map(at -> new Search(grid, maps, at, subject)).toList();
    int axis =
        IntStream.range(0, grid.dimension)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    along ->
                        Math.abs(
                            searches.get(0).point[along]
                                - searches.get(searches.size() - 1).point[along])))
            .orElseThrow();
    List<Search> sorted =
        searches.stream().sorted(Comparator.comparingDouble(own -> own.point[axis])).toList();
    double[] keys = sorted.stream().mapToDouble(own -> own.point[axis]).toArray();
    double[] box = new double[6];
    Simplex simplex = new Simplex(grid);
    for (int cell = 0; cell < grid.cellCount; cell++) {
      surround(grid, cell, maps.of(cell) != null, box);
      // A key that equals the box's end lies clear of the cell, so any of equal ones will do.
      int first = Arrays.binarySearch(keys, box[axis]);
      for (int k = first < 0 ? -first - 1 : first;
          k < keys.length && keys[k] <= box[3 + axis];
          k++) {
        if (sorted.get(k).within(box, grid.dimension)) {
          simplex.load(cell);
          sorted.get(k).test(simplex, maps.of(cell));
        }
      }
    }
    return searches.stream().map(search -> search.result(grid, subject)).toList();
  }

  /** The least and then the greatest coordinates of a box that is well clear of a cell. */
  private static void surround(Grid grid, int cell, boolean curved, double[] box) {
    double size = 0;
    double reach = 0;
    for (int axis = 0; axis < grid.dimension; axis++) {
      box[axis] = Double.POSITIVE_INFINITY;
      box[3 + axis] = Double.NEGATIVE_INFINITY;
      for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
        double coordinate = grid.coordinate(grid.cells[k], axis);
        box[axis] = Math.min(box[axis], coordinate);
        box[3 + axis] = Math.max(box[3 + axis], coordinate);
      }
      size += box[3 + axis] - box[axis];
      reach += Math.abs(box[axis]);
    }
    double margin = (curved ? 1 : CURVED_SLACK) * size + 16 * Math.ulp(reach);
    for (int axis = 0; axis < grid.dimension; axis++) {
      box[axis] -= margin;
      box[3 + axis] += margin;
    }
  }

  /** One point, and the cells that have been found to hold it. */
  private static final class Search {
    private final List<Double> given;
    private final double[] point;
    private final boolean straightened;
    private final List<BarycentricPoint> straight = new ArrayList<>();
    private final List<BarycentricPoint> curved = new ArrayList<>();
    private final List<BarycentricPoint> near = new ArrayList<>();

    Search(Grid grid, CellMaps maps, List<Double> at, String subject) {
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
      given = at;
      Optional<double[]> moved = maps.straighten(at, subject);
      straightened = moved.isPresent();
      point = moved.orElseGet(this::place);
    }

    private double[] place() {
      return Arrays.copyOf(given.stream().mapToDouble(Double::doubleValue).toArray(), 3);
    }

    boolean within(double[] box, int dimension) {
      for (int axis = 0; axis < dimension; axis++) {
        if (!(point[axis] >= box[axis] && point[axis] <= box[3 + axis])) {
          return false;
        }
      }
      return true;
    }

    void test(Simplex simplex, @Nullable CellMap map) {
      double rounding = 4 * Math.ulp(Vectors.sumOfSizes(point));
      double[] lambda = new double[4];
      simplex.barycentric(point[0], point[1], point[2], lambda);
      if (holds(simplex, lambda, rounding)) {
        straight.add(new BarycentricPoint(simplex.cell, lambda.clone()));
      }
      double bulge = map == null || straightened ? 0 : invert(simplex, map, point, lambda);
      if (holds(simplex, lambda, rounding)) {
        curved.add(new BarycentricPoint(simplex.cell, lambda));
      } else if (bulge > 0 && holds(simplex, lambda, rounding + CURVED_SLACK * bulge)) {
        near.add(new BarycentricPoint(simplex.cell, lambda));
      }
    }

    Located result(Grid grid, String subject) {
      List<BarycentricPoint> found = curved.isEmpty() ? near : curved;
      if (found.isEmpty()) {
        double[] place = place();
        throw new InputException(
            subject,
            "the point "
                + Places.of(grid, place[0], place[1], place[2])
                + (straight.isEmpty()
                    ? " lies outside the mesh"
                    : " lies in the mesh, but outside the curved shape that it stands for")
                + "; give a point inside it or on its boundary");
      }
      return new Located(found, straight.isEmpty() ? found : straight);
    }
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
