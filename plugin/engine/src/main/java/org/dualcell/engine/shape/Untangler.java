package org.dualcell.engine.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.ShapeSamples;
import org.dualcell.engine.fem.Bubble;
import org.dualcell.engine.fem.CellMap;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Jacobian;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Keeps curved cells from folding, as they would in a wall thinner than its chords' sag.
 *
 * <p>The Jacobian's determinant is linear in the bubble of any one edge, so wherever it is too
 * small, inner edges take the shortest step that mends it: Motzkin's relaxation for linear
 * inequalities. If cells stay folded, it starts again from inner edges that are bent as their
 * shadows on the shape are, layer after layer. That suits thin walls, but misleads in solid parts.
 * Where it fails too, the cell is curved less than the shape is.
 */
final class Untangler {
  /** A determinant below this is mended. */
  private static final double LEAST = 0.15;

  /** It is raised to this; the margin makes the relaxation end. */
  private static final double TARGET = 0.4;

  /** A cell that cannot be mended so far may keep this. */
  private static final double TOLERATED = 0.05;

  /** In a cell whose determinant falls below this, inner edges follow their shadows. */
  private static final double SQUEEZED = 0.5;

  /** An edge with both ends this near to the shape is a chord through the domain, not a layer's. */
  private static final double ON_SHAPE = 1e-7;

  /** A cell that has not been mended in so many steps seldom is. */
  private static final int STEPS_PER_CELL = 100;

  /** A map whose derivative is surely nearer than this to the identity is not looked at. */
  private static final double SAFE = 0.6;

  /** The determinant is looked at on the lattice of this degree. */
  private static final int LATTICE = 4;

  private final Grid grid;
  private final Bubbles bubbles;

  /** The inner edges that follow a jump, and so are not free. */
  private final Set<Edge> pinned;

  private final TrueShape shape;
  private final ShapeSamples samples;
  private final Simplex simplex;
  private final Jacobian jacobian;
  private final double[] points;
  private final Set<Integer> pending = new LinkedHashSet<>();
  private final Map<Integer, Integer> steps = new LinkedHashMap<>();
  private final IdentityHashMap<Bubble, double[]> unrelaxed = new IdentityHashMap<>();
  private @Nullable Origins onShape;

  /** A bubble that may change, by its cell's corners; it must stay normal to {@code barred}. */
  private record Freedom(int[] corners, Point barred) {}

  Untangler(Grid grid, Bubbles bubbles, TrueShape shape, ShapeSamples samples, Set<Edge> pinned) {
    this.pinned = pinned;
    this.grid = grid;
    this.bubbles = bubbles;
    this.shape = shape;
    this.samples = samples;
    simplex = new Simplex(grid);
    jacobian = new Jacobian(simplex);
    points = Rule.lattice(grid.dimension, LATTICE).points();
  }

  /**
   * Changes the bubbles, and returns by vertex how far they now fall short of the shape there.
   *
   * @param followed the manifold of each bent edge; it gains those that are bent here
   */
  Map<Integer, Double> run(Map<Edge, Manifold> followed) {
    List<Integer> squeezed =
        IntStream.range(0, grid.cellCount)
            .filter(cell -> suspect(cell) && least(cell) < SQUEEZED)
            .boxed()
            .toList();
    pending.addAll(squeezed);
    relaxPending();
    if (steps.keySet().stream().anyMatch(this::folded)) {
      unrelaxed.forEach(
          (bubble, before) -> System.arraycopy(before, 0, bubble.coefficients, 0, before.length));
      steps.clear();
      pending.addAll(squeezed);
      while (!pending.isEmpty()) {
        int cell = next();
        if (least(cell) < SQUEEZED) {
          steps.put(cell, 0);
          followShadows(followed);
        }
      }
      pending.addAll(steps.keySet());
      relaxPending();
    }
    pending.addAll(steps.keySet());
    Map<Integer, Double> shortfalls = new HashMap<>();
    while (!pending.isEmpty()) {
      int cell = next();
      if (folded(cell)) {
        flatten(cell, shortfalls);
      }
    }
    return shortfalls;
  }

  private void relaxPending() {
    // Inner vertices move only to make way for others that must.
    boolean verticesMove = !bubbles.ofVertex.isEmpty();
    while (!pending.isEmpty()) {
      int cell = next();
      if (steps.merge(cell, 1, Integer::sum) <= STEPS_PER_CELL) {
        relax(cell, verticesMove);
      }
    }
  }

  private int next() {
    int cell = pending.iterator().next();
    pending.remove(cell);
    return cell;
  }

  /** Whether a cell's map may be far from the identity. */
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
    return IntStream.range(0, points.length / 4)
        .mapToDouble(point -> determinant(cell, point))
        .min()
        .orElseThrow();
  }

  /**
   * Whether a cell is inside out anywhere. Where two of its facets lie on one smooth surface, the
   * determinant must vanish between them, so on its edges it may be slightly negative.
   */
  private boolean folded(int cell) {
    simplex.load(cell);
    double[] all =
        IntStream.range(0, points.length / 4)
            .mapToDouble(point -> determinant(cell, point))
            .toArray();
    double scale = Math.max(1, Vectors.largest(all));
    List<Freedom> freedoms = freedoms(false);
    return IntStream.range(0, all.length)
        .anyMatch(
            point ->
                all[point] < TOLERATED
                    && (all[point] < -TOLERATED * scale
                        || mending(cell, point, freedoms).isPresent()));
  }

  /** Bends the loaded cell's inner edges that lie along the manifold of one of its bent edges. */
  private void followShadows(Map<Edge, Manifold> followed) {
    Optional<Manifold> leader =
        IntStream.range(0, simplex.edges)
            .mapToObj(
                edge ->
                    followed.get(
                        Edge.of(
                            simplex.vertex[Simplex.from(edge)], simplex.vertex[Simplex.to(edge)])))
            .filter(Objects::nonNull)
            .findFirst();
    for (Freedom freedom : leader.isPresent() ? freedoms(false) : List.<Freedom>of()) {
      Edge edge = Edge.of(simplex.vertex[freedom.corners[0]], simplex.vertex[freedom.corners[1]]);
      Point from = Point.at(grid.coordinates, grid.dimension, edge.low());
      Point to = Point.at(grid.coordinates, grid.dimension, edge.high());
      Point start = leader.get().project(from);
      Point end = leader.get().project(to);
      double length = from.distance(to);
      double depth = start.distance(from) + end.distance(to);
      if (!followed.containsKey(edge)
          && depth > ON_SHAPE * length
          && depth < length
          && start.distance(end) < 2 * length) {
        followed.put(edge, leader.get());
        Point[] modes = Bubbles.modes(start, end, leader.get());
        Arrays.setAll(modes, k -> modes[k].across(freedom.barred));
        bubbles
            .cellsWith(Bubbles.fill(bubbles.obtain(edge.low(), edge.high()), modes))
            .forEach(pending::add);
      }
    }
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
      Optional<List<Point>> changes = mending(cell, point, freedoms);
      for (int k = 0; changes.isPresent() && k < freedoms.size(); k++) {
        double[] step = changes.get().get(k).toArray(3);
        if (Vectors.largest(step) > 0) {
          Bubble bubble =
              bubbles.obtain(
                  Arrays.stream(freedoms.get(k).corners)
                      .map(corner -> simplex.vertex[corner])
                      .toArray());
          unrelaxed.computeIfAbsent(bubble, first -> first.coefficients.clone());
          Vectors.combine(Tasks.SERIAL, 1, bubble.coefficients, 1, step);
          bubbles.cellsWith(bubble).forEach(pending::add);
        }
      }
      if (changes.isPresent()) {
        return;
      }
    }
  }

  /** The shortest changes that raise the determinant at a point; none if they exceed the cell. */
  private Optional<List<Point>> mending(int cell, int point, List<Freedom> freedoms) {
    double gap = TARGET - determinant(cell, point);
    List<Point> gradients = new ArrayList<>();
    double squared = 0;
    for (Freedom freedom : freedoms) {
      int a = freedom.corners[0];
      int b = freedom.corners[freedom.corners.length - 1];
      Point slope = Point.at(jacobian.scaledSlope, 3, a);
      Point gradient =
          a == b
              ? slope
              : slope
                  .times(points[4 * point + b])
                  .plus(points[4 * point + a], Point.at(jacobian.scaledSlope, 3, b));
      gradients.add(gradient.across(freedom.barred));
      squared += gradient.dot(gradient.across(freedom.barred));
    }
    double factor = gap / squared;
    return Math.sqrt(squared) * Vectors.largest(simplex.offset) > gap
        ? Optional.of(gradients.stream().map(gradient -> gradient.times(factor)).toList())
        : Optional.empty();
  }

  /**
   * The edges of the loaded cell that lie inside a region or a flat face, and its inner vertices.
   */
  private List<Freedom> freedoms(boolean vertices) {
    if (onShape == null) {
      onShape = new Origins(grid.mesh, samples, vertex -> grid.ownVertex[vertex], origin -> true);
    }
    List<Freedom> freedoms = new ArrayList<>();
    for (int a = 0; a < grid.corners; a++) {
      for (int b = vertices ? a : a + 1; b < grid.corners; b++) {
        int[] corners = a == b ? new int[] {a} : new int[] {a, b};
        int[] origins =
            a == b
                ? onShape.ofVertices().get(simplex.vertex[a])
                : onShape.ofEdges().get(Edge.of(simplex.vertex[a], simplex.vertex[b]));
        if (pinned.contains(Edge.of(simplex.vertex[a], simplex.vertex[b]))) {
          continue;
        }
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
      double lost =
          Point.at(bubble.coefficients, 3, 0).length() / (bubble.vertices.length == 1 ? 1 : 4);
      Arrays.stream(bubble.vertices).forEach(vertex -> shortfalls.merge(vertex, lost, Double::sum));
      bubbles.cellsWith(bubble).forEach(pending::add);
    }
  }
}
