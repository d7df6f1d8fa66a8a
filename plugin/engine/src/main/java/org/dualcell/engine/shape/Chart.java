package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.BarycentricPoint;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Simplex;

/**
 * The maps of one mesh as a fixed way from its straight cells to the true domain. Meshes with thin
 * cells are refined within those straight cells and bent by the chart, so none can fold, though the
 * chords' sag may be a million times their thickness.
 *
 * <p>What a cell's map misses of the shape at an edge or a triangle can be blended into the cell,
 * after Gordon and Hall. Finer cells then come ever nearer to the shape. But each interpolates that
 * misfit in its own way, which distorts those that are not much thicker; so it is done only at
 * need.
 */
public final class Chart {
  /** A barycentric coordinate below this is 0 but for rounding. */
  static final double ON_SIDE = 1e-12;

  /** Each step against the blended misfit gains several digits. */
  private static final int STEPS = 3;

  /**
   * Some corners of a cell, as bits, and the manifold that the simplex between them follows.
   *
   * @param atCorners how far their last digits keep them from it, which is left as it is
   */
  private record Face(int corners, Manifold manifold, Point[] atCorners) {}

  final Grid grid;
  final CurvedCells maps;
  private final boolean exact;

  /** By cell; edges come before triangles. */
  private final Map<Integer, List<Face>> faces = new HashMap<>();

  /** That of a mesh whose maps are {@linkplain CurvedCells#faithful faithful}. */
  public Chart(Grid grid, CurvedCells maps) {
    this(grid, maps, false);
  }

  private Chart(Grid grid, CurvedCells maps, boolean exact) {
    this.exact = exact;
    this.grid = grid;
    this.maps = maps;
    boolean[] touched = new boolean[grid.vertexCount];
    maps.followed.keySet().forEach(vertices -> vertices.forEach(vertex -> touched[vertex] = true));
    for (int cell = 0; cell < grid.cellCount; cell++) {
      for (int count = 2; count <= grid.dimension; count++) {
        for (int corners = 3; corners < 1 << grid.corners; corners++) {
          Manifold manifold =
              Integer.bitCount(corners) == count
                      && touched[
                          grid.cells[cell * grid.corners + Integer.numberOfTrailingZeros(corners)]]
                  ? maps.followed.get(vertices(cell, corners))
                  : null;
          if (manifold != null) {
            faces
                .computeIfAbsent(cell, unused -> new ArrayList<>())
                .add(face(cell, corners, manifold));
          }
        }
      }
    }
  }

  private Face face(int cell, int corners, Manifold manifold) {
    Point[] misfits = new Point[grid.corners];
    Arrays.setAll(
        misfits,
        corner -> {
          Point place = maps.position(grid, grid.cells[cell * grid.corners + corner]);
          return (corners >> corner & 1) == 0 ? Point.ZERO : manifold.project(place).minus(place);
        });
    return new Face(corners, manifold, misfits);
  }

  /** The ascending vertices at some corners. */
  List<Integer> vertices(int cell, int corners) {
    return IntStream.range(0, grid.corners)
        .filter(corner -> (corners >> corner & 1) != 0)
        .mapToObj(corner -> grid.cells[cell * grid.corners + corner])
        .sorted()
        .toList();
  }

  /**
   * By the mesh's cell, its <em>patch</em>: its own number here if it is bent or has an edge on a
   * curved part, and else -1. No finer cell may reach from one patch into another.
   */
  public int[] patches() {
    return Arrays.stream(grid.ownCell)
        .map(cell -> maps.of(cell) != null || faces.containsKey(cell) ? cell : -1)
        .toArray();
  }

  /** The manifold of the simplex between some corners, if it has one. */
  Optional<Manifold> manifold(int cell, int corners) {
    return faces.getOrDefault(cell, List.of()).stream()
        .filter(face -> face.corners == corners)
        .map(Face::manifold)
        .findFirst();
  }

  /** This chart with the misfits blended in. */
  public Chart exact() {
    return exact ? this : new Chart(grid, maps, true);
  }

  /** How far the chart takes a point of the loaded cell. */
  Point displacement(Simplex cell, double[] lambda) {
    return displacement(cell, lambda, exact ? grid.corners : 0);
  }

  /** How far the exact one would. */
  Point exactDisplacement(Simplex cell, double[] lambda) {
    return displacement(cell, lambda, grid.corners);
  }

  /** The same with the misfits of the faces that have fewer than some corners. */
  private Point displacement(Simplex cell, double[] lambda, int fewer) {
    CellMap map = maps.of(cell.cell);
    if (map == null) {
      return Point.ZERO;
    }
    double[] jet = new double[15];
    map.evaluate(lambda, 0, jet);
    Point sum = Point.at(jet, 3, 0);
    for (Face face : faces.getOrDefault(cell.cell, List.of())) {
      double[] foot = new double[4];
      Arrays.setAll(foot, corner -> (face.corners >> corner & 1) * lambda[corner]);
      double share = foot[0] + foot[1] + foot[2] + foot[3];
      if (Integer.bitCount(face.corners) < fewer
          && Arrays.stream(foot).filter(own -> own > ON_SIDE).count()
              == Integer.bitCount(face.corners)) {
        Arrays.setAll(foot, corner -> foot[corner] / share);
        Point mapped =
            place(cell, foot).plus(displacement(cell, foot, Integer.bitCount(face.corners)));
        Point misfit = face.manifold.project(mapped).minus(mapped);
        for (int corner = 0; corner < grid.corners; corner++) {
          misfit = misfit.plus(-foot[corner], face.atCorners[corner]);
        }
        sum = sum.plus(share * share, misfit);
      }
    }
    return sum;
  }

  private static Point place(Simplex cell, double[] lambda) {
    Point offset = Point.ZERO;
    for (int corner = 1; corner < cell.corners; corner++) {
      offset = offset.plus(lambda[corner], Point.at(cell.offset, 3, corner));
    }
    return Point.at(cell.origin, 3, 0).plus(offset);
  }

  /** The coordinates of a point in the loaded cell, or of one beside it on the cell's rim. */
  static double[] coordinates(Simplex cell, Point point) {
    double[] lambda = new double[4];
    cell.barycentric(point.x(), point.y(), point.z(), lambda);
    return inside(lambda, ON_SIDE + 4 * point.rounding() / cell.thickness());
  }

  private static double[] inside(double[] lambda, double least) {
    double sum = Arrays.stream(lambda).filter(own -> own > least).sum();
    return Arrays.stream(lambda).map(own -> own > least ? own / sum : 0).toArray();
  }

  /** The point of the straight cells that the chart takes to one of the domain. */
  double[] straighten(List<Double> at, String subject) {
    BarycentricPoint found = BarycentricPoint.find(grid, maps, at, subject).curved().get(0);
    Simplex cell = new Simplex(grid);
    cell.load(found.cell());
    Point point =
        Point.at(at.stream().mapToDouble(Double::doubleValue).toArray(), grid.dimension, 0);
    double[] lambda = inside(found.lambda(), 0);
    for (int step = 0; step < STEPS; step++) {
      lambda = coordinates(cell, point.minus(displacement(cell, lambda)));
    }
    return place(cell, lambda).toArray(3);
  }
}
