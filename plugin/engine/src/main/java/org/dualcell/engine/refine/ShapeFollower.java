package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Jacobian;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.shape.CurvedCells;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Origins;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.TrueShape;
import org.dualcell.spi.RefinementRequest;

/**
 * Makes any refinement of a straight mesh follow the true shape.
 *
 * <p>Every vertex goes where the maps of the coarse cells take it, and those on the shape then
 * exactly onto it. The maps do not fold, so a fine cell can only do so where its straight edges
 * stray from their images. Cells whose measure that changes too much are bisected, until none is
 * left.
 */
public final class ShapeFollower {
  /** A cut may pass through a stack of thin layers by half a layer a round. */
  private static final int MOST_ROUNDS = 150;

  /** Where a map's determinant is below this it is degenerate, and no cut helps. */
  private static final double DEGENERATE = 0.1;

  /** A straight cell's measure may differ from its image's by this factor. */
  private static final double DISTORTION = 2;

  /** Cutting ends once it has added so many vertices, and as many as the refiner made. */
  private static final int SPARE_VERTICES = 50_000;

  /** A cell must keep this share of its measure when vertices go from the maps onto the shape. */
  private static final double KEPT_ON_SHAPE = 0.5;

  /**
   * It must keep this share under the maps, which is met unless cutting ended early or could not
   * help.
   */
  private static final double KEPT_UNDER_MAPS = 0.02;

  private final Grid grid;
  private final CurvedCells maps;
  private final TrueShape shape;
  private final Mesh parent;
  private final Simplex simplex;
  private final Jacobian jacobian;

  /** For refinements of a grid's mesh. */
  public ShapeFollower(Grid grid, CurvedCells maps, TrueShape shape) {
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
      Point[] before =
          IntStream.range(0, fine.vertexCount())
              .mapToObj(vertex -> Point.of(fine, vertex))
              .toArray(Point[]::new);
      Point[] images = new Point[before.length];
      for (int vertex = 0; vertex < images.length; vertex++) {
        images[vertex] = image(refinement.vertexHost(vertex), before[vertex]);
      }
      Map<Edge, Double> cuts = new HashMap<>();
      cutBetweenSmoothFacets(fine, samples, cuts);
      int[] distorted = cuts.isEmpty() ? distorted(refinement, before, images) : new int[0];
      if (cuts.size() + distorted.length == 0
          || round == MOST_ROUNDS
          || before.length > 2 * straight.mesh().vertexCount() + SPARE_VERTICES) {
        retreat(fine, images, before, KEPT_UNDER_MAPS);
        Point[] places = onShape(fine, samples, images);
        retreat(fine, places, images, KEPT_ON_SHAPE);
        double[] coordinates = new double[places.length * grid.dimension];
        for (int vertex = 0; vertex < places.length; vertex++) {
          System.arraycopy(
              places[vertex].toArray(grid.dimension),
              0,
              coordinates,
              vertex * grid.dimension,
              grid.dimension);
        }
        return Composition.moved(refinement, coordinates).withShape(samples);
      }
      refinement =
          Composition.of(
              refinement,
              cuts.isEmpty()
                  ? new Bisection().refine(new RefinementRequest(fine, Marks.of(distorted)))
                  : Bisection.cut(fine, cuts));
    }
  }

  private Point[] onShape(Mesh fine, ShapeSamples samples, Point[] images) {
    Point[] places = images.clone();
    new Origins(fine, samples, vertex -> vertex, shape::affects)
        .ofVertices()
        .forEach(
            (vertex, origins) ->
                shape
                    .at(origins)
                    .map(manifold -> manifold.project(places[vertex]))
                    .filter(
                        exact -> exact.distance(places[vertex]) > shape.rounding(origins[0], exact))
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
    // A refiner may have put the point on the shape itself, and rounding must not move old
    // vertices.
    Arrays.setAll(lambda, corner -> lambda[corner] < 1e-12 ? 0 : lambda[corner]);
    jacobian.moveTo(map, lambda, 0);
    return point.plus(
        new Point(jacobian.displacement(0), jacobian.displacement(1), jacobian.displacement(2)));
  }

  /**
   * A cell with two facets on one smooth surface would flatten as it shrinks, so they are parted.
   */
  private void cutBetweenSmoothFacets(Mesh fine, ShapeSamples samples, Map<Edge, Double> cuts) {
    Map<Integer, List<int[]>> byCell = new HashMap<>();
    for (int k = 0; k < samples.sides().length; k++) {
      int origin = samples.origins()[k];
      int cell = samples.sides()[k] / grid.corners;
      int across = fine.neighbor(cell, samples.sides()[k] % grid.corners);
      for (int[] pair :
          shape.affects(origin) ? new int[][] {{cell, across}, {across, cell}} : new int[0][]) {
        if (pair[0] >= 0) {
          int corner =
              pair[0] == cell
                  ? samples.sides()[k] % grid.corners
                  : Grid.cornerFacing(fine, across, cell);
          int apex = fine.vertex(pair[0], corner);
          List<int[]> known = byCell.computeIfAbsent(pair[0], unused -> new ArrayList<>(1));
          known.stream()
              .filter(other -> shape.smoothBetween(other[1], origin))
              .forEach(other -> cuts.put(Edge.of(other[0], apex), 0.5));
          known.add(new int[] {apex, origin});
        }
      }
    }
  }

  /**
   * The cells whose measure, between the images of their vertices, is far from that of their image.
   */
  private int[] distorted(Refinement refinement, Point[] before, Point[] images) {
    Mesh fine = refinement.mesh();
    Point[] corners = new Point[grid.corners];
    IntStream.Builder distorted = IntStream.builder();
    for (int cell = 0; cell < fine.cellCount(); cell++) {
      if (!moves(fine, cell, before, images)) {
        continue;
      }
      double ratio = Point.measure(corners(fine, cell, images, corners)) / fine.measure(cell);
      if (ratio > 1 / DISTORTION && ratio < DISTORTION) {
        continue;
      }
      Point centroid = Point.centroid(List.of(corners(fine, cell, before, corners)));
      int host = Composition.walk(grid.mesh, refinement.cellParent(cell), centroid);
      boolean regular = true;
      for (Point corner : corners) {
        Point inside = corner.towards(centroid, 0.01);
        image(Composition.walk(grid.mesh, host, inside), inside);
        regular &= jacobian.determinant > DEGENERATE;
      }
      image(host, centroid);
      if (regular
          && !(ratio > jacobian.determinant / DISTORTION
              && ratio < jacobian.determinant * DISTORTION)) {
        distorted.add(cell);
      }
    }
    return distorted.build().toArray();
  }

  @SuppressWarnings("ReferenceEquality") // a point that stays is the same object
  private static boolean moves(Mesh mesh, int cell, Point[] from, Point[] to) {
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      if (from[mesh.vertex(cell, corner)] != to[mesh.vertex(cell, corner)]) {
        return true;
      }
    }
    return false;
  }

  private static Point[] corners(Mesh mesh, int cell, Point[] places, Point[] corners) {
    Arrays.setAll(corners, corner -> places[mesh.vertex(cell, corner)]);
    return corners;
  }

  /**
   * Draws vertices back towards safe places until each cell has a share of its measure there. The
   * next level's maps account for what they then lack.
   */
  private static void retreat(Mesh fine, Point[] places, Point[] safe, double share) {
    Point[] corners = new Point[fine.dimension() + 1];
    for (boolean folded = true; folded; ) {
      folded = false;
      for (int cell = 0; cell < fine.cellCount(); cell++) {
        if (moves(fine, cell, safe, places)
            && !(Point.measure(corners(fine, cell, places, corners))
                >= share * Point.measure(corners(fine, cell, safe, corners)))) {
          folded = true;
          for (int corner = 0; corner < corners.length; corner++) {
            int vertex = fine.vertex(cell, corner);
            Point halfway = safe[vertex].towards(places[vertex], 0.5);
            places[vertex] =
                halfway.distance(safe[vertex]) > 4 * halfway.rounding() ? halfway : safe[vertex];
          }
        }
      }
    }
  }
}
