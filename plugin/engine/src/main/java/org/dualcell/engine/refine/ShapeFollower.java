package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.geometry.CellMap;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Jacobian;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Origins;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Shape;

/**
 * Makes any refinement of a straight mesh follow the true shape.
 *
 * <p>Every vertex goes where the maps of the coarse cells take it, and those on the shape then
 * exactly onto it. The maps do not fold, so a fine cell can only do so where its straight edges
 * stray from their images; such edges are cut, until all cells stand.
 */
public final class ShapeFollower {
  /** Each round quarters what an edge strays, so these serve walls a millionth of their sag. */
  private static final int MOST_ROUNDS = 12;

  /** A cell must keep this share of the measure that the map gives it. */
  private static final double KEPT = 0.5;

  /** After all rounds, it must keep this share of its measure before the move. */
  private static final double LEAST_KEPT = 1e-3;

  private final Grid grid;
  private final CurvedCells maps;
  private final Shape shape;
  private final Mesh parent;
  private final Simplex simplex;
  private final Jacobian jacobian;

  /** For refinements of a grid's mesh. */
  public ShapeFollower(Grid grid, CurvedCells maps, Shape shape) {
this.grid = grid;
    this.maps = maps;
    this.shape = shape;
    parent = grid.mesh.withShape(shape.samplesOn(grid.mesh));
    simplex = new Simplex(grid);
    jacobian = new Jacobian(simplex);
  }

  /** The refinement with its vertices on the shape, and with the shape's samples. */
  public Refinement follow(Refinement straight) {
    Refinement refinement = straight;
    for (int round = 1; ; round++) {
      Mesh fine = refinement.mesh();
      ShapeSamples samples = ShapeSamples.inherited(parent, fine);
      Point[] places = places(refinement, samples);
      Set<Edge> cuts = new LinkedHashSet<>();
      cutBetweenSmoothFacets(fine, samples, cuts);
      cutStrayEdges(refinement, places, cuts);
      if (cuts.isEmpty() || round == MOST_ROUNDS) {
        retreat(fine, places);
        double[] coordinates = Arrays.stream(places).flatMapToDouble(place -> Arrays.stream(place.toArray(grid.dimension))).toArray();
        return Composition.moved(refinement, coordinates).withShape(samples);
      }
      refinement = Composition.of(refinement, Bisection.cut(fine, cuts));
    }
  }

  private Point[] places(Refinement refinement, ShapeSamples samples) {
    Mesh fine = refinement.mesh();
    Point[] places = new Point[fine.vertexCount()];
    Arrays.setAll(places, vertex -> image(refinement.vertexHost(vertex), Point.of(fine, vertex)));
    new Origins(fine, samples, vertex -> vertex, shape::affects)
        .ofVertices()
        .forEach(
            (vertex, origins) ->
                shape
                    .at(origins)
                    .map(manifold -> manifold.project(places[vertex]))
                    .filter(exact -> exact.distance(places[vertex]) > shape.rounding(origins[0], exact))
                    .ifPresent(exact -> places[vertex] = exact));
    return places;
  }

  /** Where the map of a cell of the coarse mesh takes a point; it leaves the Jacobian there. */
  private Point image(int host, Point point) {
    CellMap map = maps.of(grid.ownCell[host]);
    if (map == null) {
      jacobian.determinant = 1;
      return point;
    }
    double[] lambda = new double[4];
    simplex.load(grid.ownCell[host]);
    simplex.barycentric(point.x(), point.y(), point.z(), lambda);
    // A refiner may have put the point on the shape itself, and rounding must not move old vertices.
    Arrays.setAll(lambda, corner -> lambda[corner] < 1e-12 ? 0 : lambda[corner]);
    jacobian.moveTo(map, lambda, 0);
    return point.plus(new Point(jacobian.displacement(0), jacobian.displacement(1), jacobian.displacement(2)));
  }

  /** A cell with two facets on one smooth surface would flatten as it shrinks, so they are parted. */
  private void cutBetweenSmoothFacets(Mesh fine, ShapeSamples samples, Set<Edge> cuts) {
    Map<Integer, List<int[]>> byCell = new HashMap<>();
    for (int k = 0; k < samples.sides().length; k++) {
      int origin = samples.origins()[k];
      int cell = samples.sides()[k] / grid.corners;
      int across = fine.neighbor(cell, samples.sides()[k] % grid.corners);
      for (int[] pair : shape.affects(origin) ? new int[][] {{cell, across}, {across, cell}} : new int[0][]) {
        if (pair[0] >= 0) {
          int corner = pair[0] == cell ? samples.sides()[k] % grid.corners : cornerFacing(fine, across, cell);
          int apex = fine.vertex(pair[0], corner);
          List<int[]> known = byCell.computeIfAbsent(pair[0], unused -> new ArrayList<>(1));
          known.stream().filter(other -> shape.smoothBetween(other[1], origin)).forEach(other -> cuts.add(Edge.of(other[0], apex)));
          known.add(new int[] {apex, origin});
        }
      }
    }
  }

  private static int cornerFacing(Mesh mesh, int cell, int neighbour) {
    int corner = 0;
    while (mesh.neighbor(cell, corner) != neighbour) {
      corner++;
    }
    return corner;
  }

  private void cutStrayEdges(Refinement refinement, Point[] places, Set<Edge> cuts) {
    Mesh fine = refinement.mesh();
    for (int cell = 0; cell < fine.cellCount(); cell++) {
      double kept = kept(fine, cell, places);
      if (kept >= KEPT) {
        continue;
      }
      Point centroid = Point.ZERO;
      for (int corner = 0; corner < grid.corners; corner++) {
        centroid = centroid.towards(Point.of(fine, fine.vertex(cell, corner)), 1.0 / (corner + 1));
      }
      int host = Composition.walk(grid.mesh, refinement.cellParent(cell), centroid);
      image(host, centroid);
      if (kept < KEPT * Math.max(jacobian.determinant, LEAST_KEPT)) {
        int bad = cell;
        IntStream.range(0, simplex.edges)
            .mapToObj(edge -> Edge.of(fine.vertex(bad, Simplex.from(edge)), fine.vertex(bad, Simplex.to(edge))))
            .max(Comparator.comparingDouble(edge -> stray(fine, host, edge, places)))
            .ifPresent(cuts::add);
      }
    }
  }

  private double stray(Mesh fine, int near, Edge edge, Point[] places) {
    Point middle = Point.of(fine, edge.low()).towards(Point.of(fine, edge.high()), 0.5);
    return image(Composition.walk(grid.mesh, near, middle), middle).distance(places[edge.low()].towards(places[edge.high()], 0.5));
  }

  /** A cell's signed measure with its vertices in these places, over that before. */
  private static double kept(Mesh mesh, int cell, Point[] places) {
    Point origin = places[mesh.vertex(cell, 0)];
    Point base = places[mesh.vertex(cell, 1)].minus(origin).cross(places[mesh.vertex(cell, 2)].minus(origin));
    return (mesh.dimension() == 2 ? base.z() / 2 : base.dot(places[mesh.vertex(cell, 3)].minus(origin)) / 6) / mesh.measure(cell);
  }

  /** Draws back the vertices of cells that still fold. The next level's maps account for that. */
  private static void retreat(Mesh fine, Point[] places) {
    for (boolean folded = true; folded; ) {
      folded = false;
      for (int cell = 0; cell < fine.cellCount(); cell++) {
        for (int corner = 0; corner <= fine.dimension() && !(kept(fine, cell, places) >= LEAST_KEPT); corner++) {
          int vertex = fine.vertex(cell, corner);
          Point halfway = Point.of(fine, vertex).towards(places[vertex], 0.5);
          places[vertex] = halfway.distance(places[vertex]) > halfway.rounding() ? halfway : Point.of(fine, vertex);
          folded = true;
        }
      }
    }
  }
}
