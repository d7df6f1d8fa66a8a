package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Point;

/**
 * Grades a mesh geometrically towards some of its vertices: single ones, or those of an edge or a
 * wall. Each halving leaves a ring of cells that is half as thick as the one before, and as long.
 * These are the meshes of Schwab and Melenk.
 *
 * <p>Every edge that leaves the vertices is a ray, and is cut at 1/2, 1/4 and so on. Between two
 * cuts a cell is a product of simplices, which the staircase rule triangulates. That alone would
 * double the rays with each call, so they are first bundled, wherever that turns no cell over: into
 * {@link Prisms} at a wall, and else those that end in one vertex into the shortest.
 */
final class Rings {
  /** A piece must have this share of the measure that its ring gives it, or it is a sliver. */
  static final double LEAST_MEASURE = 0.02;

  /** The cut of a ray after so many halvings: from its outer end, to its inner one. */
  private record Cut(Ray ray, int ring) {
    boolean inside() {
      return ring > 0 && ring <= ray.halvings;
    }
  }

  private final Mesh mesh;
  private final Faces faces;
  private final Rays rays;
  private final Map<List<Integer>, List<int[]>> staircases = new HashMap<>();
  private final List<Point> added = new ArrayList<>();
  private final IntStream.Builder addedHosts = IntStream.builder();

  /** Takes the halvings by vertex, of which most are 0. */
  Rings(Mesh mesh, Faces faces, int[] halvings) {
    this.mesh = mesh;
    this.faces = faces;
    rays = new Rays(mesh, faces, halvings);
    new Prisms(mesh, rays).raise();
    rays.group(ray -> ray.outer)
        .forEach(
            fan ->
                bundle(
                    new ArrayList<>(
                        fan.stream()
                            .filter(ray -> !ray.upright || ray.bundle.equals(ray))
                            .toList())));
    for (boolean parted = true; parted; ) {
      parted = rays.touching.stream().filter(this::partIfSpoilt).count() > 0;
    }
  }

  /** Takes the rays that end in one vertex. Neighbours among them get equally many cuts. */
  private void bundle(List<Ray> fan) {
    for (int pass = 1; pass < fan.size(); pass++) {
      for (Ray ray : fan) {
        fan.stream()
            .filter(other -> rays.adjacent(ray.inner, other.inner))
            .forEach(other -> ray.halvings = Math.max(ray.halvings, other.halvings));
      }
    }
    fan.sort(
        Comparator.comparingInt((Ray ray) -> -rays.facesOf(ray).size())
            .thenComparingDouble(Ray::length));
    for (int k = 0; k < fan.size(); k++) {
      Ray ray = fan.get(k);
      ray.bundle =
          ray.upright
              ? ray
              : fan.stream()
                  .limit(k)
                  .filter(
                      other ->
                          other.bundle.equals(other)
                              && rays.adjacent(ray.inner, other.inner)
                              && rays.facesOf(other).containsAll(rays.facesOf(ray)))
                  .findFirst()
                  .orElse(ray);
    }
  }

  /** Takes one of a cell's rays out of its bundle if that spoils a piece, and says so. */
  private boolean partIfSpoilt(Member cell) {
    List<Ray> bundled = new ArrayList<>();
    for (int inner : rays.select(cell.vertices, true)) {
      for (int outer : rays.select(cell.vertices, false)) {
        Ray ray = rays.between(inner, outer);
        if (!ray.bundle.equals(ray)) {
          bundled.add(ray);
        }
      }
    }
    if (bundled.isEmpty()) {
      return false;
    }
    boolean[] spoilt = {false};
    pieces(cell.vertices, (piece, sign) -> spoilt[0] = spoilt[0] || !sound(piece, sign, cell));
    if (spoilt[0]) {
      Ray shortest = bundled.stream().min(Comparator.comparingDouble(Ray::length)).orElseThrow();
      shortest.bundle = shortest;
    }
    return spoilt[0];
  }

  /**
   * As the rings thin, a piece flattens onto the inner ends of its rays. These must be neighbours,
   * or it would cut across a curved wall.
   */
  private boolean sound(Cut[] piece, int sign, Member cell) {
    int[] anchors = Arrays.stream(piece).mapToInt(cut -> cut.ray.inner).distinct().toArray();
    int ring =
        Arrays.stream(piece)
            .mapToInt(cut -> Math.min(cut.ring, cut.ray.bundle.halvings) + cut.ray.bundle.skipped)
            .max()
            .orElseThrow();
    Point[] corners = Arrays.stream(piece).map(this::place).toArray(Point[]::new);
    return sign * Slivers.room(corners) > 1
        && Arrays.stream(anchors)
            .allMatch(a -> Arrays.stream(anchors).allMatch(b -> rays.adjacent(a, b)))
        && sign * Point.measure(corners)
            > Math.scalb(
                LEAST_MEASURE * mesh.measure(cell.parent), -ring * (piece.length - anchors.length));
  }

  private Point place(Cut cut) {
    return cut.ray.cut(cut.ring);
  }

  private Point place(int vertex) {
    return vertex < mesh.vertexCount()
        ? Point.of(mesh, vertex)
        : added.get(vertex - mesh.vertexCount());
  }

  /** Hears of a piece, and whether its corners turn as those of the whole do. */
  private interface Pieces {
    void accept(Cut[] corners, int sign);
  }

  /** The pieces of a cell or a side, but for those that bundling has flattened. */
  private void pieces(int[] vertices, Pieces visitor) {
    int[] inner = rays.select(vertices, true);
    int[] outer = rays.select(vertices, false);
    int[] order = IntStream.concat(Arrays.stream(inner), Arrays.stream(outer)).toArray();
    int sign = parity(vertices) * parity(order);
    int deepest =
        Arrays.stream(outer)
            .flatMap(
                end -> Arrays.stream(inner).map(start -> rays.between(start, end).bundle.halvings))
            .max()
            .orElseThrow();
    for (int[] steps :
        staircases.computeIfAbsent(
            List.of(inner.length - 1, outer.length - 1),
            key -> staircases(key.get(0), key.get(1)))) {
      for (int ring = deepest + 1; ring > 0; ring--) {
        Cut[] corners = new Cut[vertices.length];
        int[] at = {0, 0, 0};
        for (int k = 0; k < corners.length; k++) {
          Ray ray = rays.between(inner[at[0]], outer[at[2]]);
          int own = ring - at[1];
          corners[k] =
              own > deepest
                  ? new Cut(ray, Integer.MAX_VALUE)
                  : new Cut(
                      own == 0 && ray.upright ? ray : ray.bundle,
                      Math.min(own, ray.bundle.halvings));
          at[k < steps.length ? steps[k] : 0]++;
        }
        if (Arrays.stream(corners).map(Rings::identity).distinct().count() == corners.length) {
          visitor.accept(corners, sign * parity(steps));
        }
      }
    }
  }

  private static Object identity(Cut cut) {
    return cut.inside() ? cut : (Object) (cut.ring == 0 ? cut.ray.outer : cut.ray.inner);
  }

  /**
   * The orders in which to take steps among the inner (0) and outer (2) vertices, and one out (1).
   */
  private static List<int[]> staircases(int inner, int outer) {
    List<int[]> found = new ArrayList<>();
    int length = inner + outer + 1;
    for (int code = 0; code < 1 << (2 * length); code++) {
      int digits = code;
      int[] steps = IntStream.range(0, length).map(k -> digits >> (2 * k) & 3).toArray();
      int[] counts = new int[4];
      Arrays.stream(steps).forEach(step -> counts[step]++);
      if (counts[0] == inner && counts[1] == 1 && counts[2] == outer) {
        found.add(steps);
      }
    }
    return found;
  }

  /** 1 if an even number of exchanges sorts some numbers, and else -1. */
  private static int parity(int[] numbers) {
    int sign = 1;
    for (int b = 1; b < numbers.length; b++) {
      for (int a = 0; a < b; a++) {
        sign = numbers[a] > numbers[b] ? -sign : sign;
      }
    }
    return sign;
  }

  private int number(Cut cut) {
    Ray ray = cut.ray;
    if (!cut.inside()) {
      return cut.ring == 0 ? ray.outer : ray.inner;
    }
    if (ray.first < 0) {
      ray.first = mesh.vertexCount() + added.size();
      for (int ring = 1; ring <= ray.halvings; ring++) {
        added.add(place(new Cut(ray, ring)));
        addedHosts.add(rays.touching.around(ray.inner, ray.outer).get(0).parent);
      }
    }
    return ray.first + cut.ring - 1;
  }

  private void cut(int[] vertices, Consumer<int[]> result) {
    if (rays.graded(vertices)) {
      pieces(
          vertices,
          (piece, sign) -> result.accept(Arrays.stream(piece).mapToInt(this::number).toArray()));
    } else {
      result.accept(vertices);
    }
  }

  /** The old vertices keep their numbers. */
  Refinement result() {
    IntStream.Builder cells = IntStream.builder();
    IntStream.Builder cellParents = IntStream.builder();
    int[] hosts = new int[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int parent = cell;
      int[] vertices = rays.vertices(cell);
      Arrays.stream(vertices).forEach(vertex -> hosts[vertex] = parent);
      cut(
          vertices,
          piece -> {
            Point[] corners = Arrays.stream(piece).mapToObj(this::place).toArray(Point[]::new);
            Arrays.stream(rays.graded(vertices) ? Slivers.ordered(piece, corners) : piece)
                .forEach(cells);
            cellParents.add(parent);
          });
    }
    IntStream.Builder facets = IntStream.builder();
    IntStream.Builder facetParents = IntStream.builder();
    faces.sides.stream()
        .limit(mesh.facetCount())
        .forEach(
            side ->
                cut(
                    side.vertices,
                    piece -> {
                      Arrays.stream(piece).forEach(facets);
                      facetParents.add(side.parent);
                    }));
    int dimension = mesh.dimension();
    double[] coordinates =
        Arrays.copyOf(mesh.coordinates(), (hosts.length + added.size()) * dimension);
    for (int k = 0; k < added.size(); k++) {
      System.arraycopy(
          added.get(k).toArray(dimension),
          0,
          coordinates,
          (hosts.length + k) * dimension,
          dimension);
    }
    return Refinement.of(
        mesh,
        coordinates,
        IntStream.concat(Arrays.stream(hosts), addedHosts.build()).toArray(),
        cells.build().toArray(),
        cellParents.build().toArray(),
        facets.build().toArray(),
        facetParents.build().toArray());
  }
}
