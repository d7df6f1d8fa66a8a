package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.geometry.Bubble;
import org.dualcell.engine.geometry.CellMap;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Jacobian;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.geometry.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Keeps curved cells from folding, as they would in a wall thinner than its chords' sag.
 *
 * <p>The Jacobian's determinant is linear in the bubble of any one edge. So wherever it is too
 * small, the edges that do not lie on the shape take the shortest step that mends it: Motzkin's
 * relaxation for linear inequalities. Where that fails, the cell is curved less than the shape is.
 */
final class Untangler {
  /** A determinant below this is mended. */
  private static final double LEAST = 0.25;

  /** It is raised to this; the margin makes the relaxation end. */
  private static final double TARGET = 0.55;

  /** A cell that cannot be mended so far may keep this. */
  private static final double TOLERATED = 0.05;

  /** A stack of n thin layers takes about n^2 steps, and boundary layers have some tens. */
  private static final int STEPS_PER_CELL = 3000;

  /** The relaxation is not worth more steps than so many for each cell of the mesh. */
  private static final int STEPS_PER_MESH_CELL = 300;

  /** A map whose derivative is surely nearer than this to the identity is not looked at. */
  private static final double SAFE = 0.3;

  /** The determinant is looked at on the lattice of this degree. */
  private static final int LATTICE = 4;

  private final Grid grid;
  private final Bubbles bubbles;
  private final Shape shape;
  private final ShapeSamples samples;
  private final Simplex simplex;
  private final Jacobian jacobian;
  private final double[] points;
  private final Set<Integer> pending = new LinkedHashSet<>();
  private final Set<Integer> seen = new LinkedHashSet<>();
  private @Nullable Origins onShape;

  /** A bubble that may change, by its cell's corners; it must stay normal to {@code barred}. */
  private record Freedom(int[] corners, Point barred) {}

  Untangler(Grid grid, Bubbles bubbles, Shape shape, ShapeSamples samples) {
    this.grid = grid;
    this.bubbles = bubbles;
    this.shape = shape;
    this.samples = samples;
    simplex = new Simplex(grid);
    jacobian = new Jacobian(simplex);
    points = Rule.lattice(grid.dimension, LATTICE).points();
  }

  /** Changes the bubbles, and returns by vertex how far they now fall short of the shape there. */
  Map<Integer, Double> run() {
    IntStream.range(0, grid.cellCount).filter(cell -> suspect(cell) && least(cell) < LEAST).forEach(pending::add);
    // Vertices move only to make way for others, since level meshes keep theirs.
    boolean verticesMove = !bubbles.ofVertex.isEmpty();
    long budget = Math.min((long) STEPS_PER_CELL * pending.size(), (long) STEPS_PER_MESH_CELL * grid.cellCount + 100_000);
    for (; budget > 0 && !pending.isEmpty(); budget--) {
      int cell = next();
      seen.add(cell);
      relax(cell, verticesMove);
    }
    pending.addAll(seen);
    Map<Integer, Double> shortfalls = new HashMap<>();
    while (!pending.isEmpty()) {
      int cell = next();
      if (folded(cell)) {
        flatten(cell, shortfalls);
      }
    }
    return shortfalls;
  }

  private int next() {
    int cell = pending.iterator().next();
    pending.remove(cell);
    return cell;
  }

  private boolean suspect(int cell) {
    CellMap map = bubbles.maps[cell];
    if (map == null) {
      return false;
    }
    simplex.load(cell);
    double size = 0;
    for (Bubble bubble : map.bubbles()) {
      size += Vectors.sumOfSizes(bubble.coefficients);
    }
    return size * Vectors.sumOfSizes(simplex.slope) > SAFE;
  }

  private double determinant(int cell, int point) {
    jacobian.moveTo(Objects.requireNonNull(bubbles.maps[cell]), points, 4 * point);
    return jacobian.determinant;
  }

  private double least(int cell) {
    simplex.load(cell);
    return IntStream.range(0, points.length / 4).mapToDouble(point -> determinant(cell, point)).min().orElseThrow();
  }

  /**
   * Whether a cell is inside out anywhere. Where two of its facets lie on one smooth surface, the
   * determinant must vanish between them, so on its edges it may be slightly negative.
   */
  private boolean folded(int cell) {
    simplex.load(cell);
    double[] all = IntStream.range(0, points.length / 4).mapToDouble(point -> determinant(cell, point)).toArray();
    double scale = Math.max(1, Vectors.largest(all));
    List<Freedom> freedoms = freedoms(false);
    return IntStream.range(0, all.length)
        .anyMatch(point -> all[point] < TOLERATED && (all[point] < -TOLERATED * scale || steps(cell, point, freedoms).isPresent()));
  }

  /** Mends the worst point of a cell that can be mended. */
  private void relax(int cell, boolean verticesMove) {
    simplex.load(cell);
    List<Integer> bad = new ArrayList<>();
    double[] all = new double[points.length / 4];
    for (int point = 0; point < all.length; point++) {
      all[point] = determinant(cell, point);
      if (all[point] < LEAST) {
        bad.add(point);
      }
    }
    bad.sort(Comparator.comparingDouble(point -> all[point]));
    List<Freedom> freedoms = bad.isEmpty() ? List.of() : freedoms(verticesMove);
    for (int point : bad) {
      Optional<List<Point>> steps = steps(cell, point, freedoms);
      for (int k = 0; steps.isPresent() && k < freedoms.size(); k++) {
        double[] step = steps.get().get(k).toArray(3);
        if (Vectors.largest(step) > 0) {
          Bubble bubble = bubbles.obtain(Arrays.stream(freedoms.get(k).corners).map(corner -> simplex.vertex[corner]).toArray());
          Vectors.combine(Tasks.SERIAL, 1, bubble.coefficients, 1, step);
          bubbles.cellsWith(bubble).forEach(pending::add);
        }
      }
      if (steps.isPresent()) {
        return;
      }
    }
  }

  /** The shortest changes that raise the determinant at a point; none if they exceed the cell. */
  private Optional<List<Point>> steps(int cell, int point, List<Freedom> freedoms) {
    double gap = TARGET - determinant(cell, point);
    List<Point> gradients = new ArrayList<>();
    double squared = 0;
    for (Freedom freedom : freedoms) {
      int a = freedom.corners[0];
      int b = freedom.corners[freedom.corners.length - 1];
      Point slope = Point.at(jacobian.scaledSlope, 3, a);
      Point gradient = a == b ? slope : slope.times(points[4 * point + b]).plus(points[4 * point + a], Point.at(jacobian.scaledSlope, 3, b));
      gradients.add(gradient.across(freedom.barred));
      squared += gradient.dot(gradient.across(freedom.barred));
    }
    double factor = gap / squared;
    return Math.sqrt(squared) * Vectors.largest(simplex.offset) > gap
        ? Optional.of(gradients.stream().map(gradient -> gradient.times(factor)).toList())
        : Optional.empty();
  }

  /** The edges of the loaded cell that lie inside a region or a flat face, and its inner vertices. */
  private List<Freedom> freedoms(boolean vertices) {
    if (onShape == null) {
      onShape = new Origins(grid.mesh, samples, vertex -> grid.ownVertex[vertex], origin -> true);
    }
    List<Freedom> freedoms = new ArrayList<>();
    for (int a = 0; a < grid.corners; a++) {
      for (int b = vertices ? a : a + 1; b < grid.corners; b++) {
        int[] corners = a == b ? new int[] {a} : new int[] {a, b};
        int[] origins = a == b ? onShape.ofVertices().get(simplex.vertex[a]) : onShape.ofEdges().get(Edge.of(simplex.vertex[a], simplex.vertex[b]));
        if (origins == null) {
          freedoms.add(new Freedom(corners, Point.ZERO));
        } else if (a != b && shape.withinPlane(origins)) {
          freedoms.add(new Freedom(corners, shape.normal(origins[0])));
        }
      }
    }
    return freedoms;
  }

  /** Halves a cell's bubbles. */
  private void flatten(int cell, Map<Integer, Double> shortfalls) {
    for (Bubble bubble : Objects.requireNonNull(bubbles.maps[cell]).bubbles()) {
      Arrays.setAll(bubble.coefficients, k -> bubble.coefficients[k] / 2);
      double lost = Point.at(bubble.coefficients, 3, 0).length() / (bubble.vertices.length == 1 ? 1 : 4);
      Arrays.stream(bubble.vertices).forEach(vertex -> shortfalls.merge(vertex, lost, Double::sum));
      bubbles.cellsWith(bubble).forEach(pending::add);
    }
  }
}
