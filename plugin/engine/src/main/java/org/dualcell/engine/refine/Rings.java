package org.dualcell.engine.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.Refinement;
import org.dualcell.engine.refine.Complex.Member;
import org.dualcell.engine.shape.Edge;
import org.dualcell.engine.shape.Point;

/**
 * Grades a mesh geometrically towards some of its vertices: single ones, or those of an edge or a
 * wall. Each halving leaves a ring of cells that is half as thick as the one before, and as long.
 * These are the meshes of Schwab and Melenk.
 *
 * <p>Every edge that leaves the vertices is a ray, and is cut at 1/2, 1/4 and so on. Between two
 * cuts a cell is a product of simplices, which the staircase rule triangulates. That alone would
 * double the rays with each call, so they are first bundled, wherever that turns no cell over:
 * those that leave a vertex of a smooth wall into the steepest, which makes prisms, and of the
 * others those that end in one vertex into the shortest.
 */
final class Rings {
  /** A piece must have this share of the measure that its ring gives it, or it is a sliver. */
  private static final double LEAST_MEASURE = 0.02;

  /** The cosine of the greatest angle to a wall's normal at which a ray may carry its prisms. */
  private static final double STEEP = 0.5;

  /** Rays that differ by more than this factor cross thin cells, which stand in columns already. */
  private static final double THIN = 3;

  /** What the prisms leave of a cell has at least this share of its measure. */
  private static final double LEAST_REST = 0.1;

  /** If a lower first prism than this would be needed, its rays are better left apart. */
  private static final int MOST_SKIPPED = 2;

  /** An edge from a graded vertex to another one. */
  private static final class Ray {
    final int inner;
    final int outer;
    int halvings;

    /** The most halvings that it may have. */
    int room;

    /** The halvings that come before its first cut. */
    int skipped;

    /** Whether it belongs to a bundle of its inner end. */
    boolean upright;

    /** The ray whose cuts stand for this one's. */
    Ray bundle = this;

    /** The number of its first cut's vertex, once it has one. */
    int first = -1;

    Ray(int inner, int outer, int halvings) {
      this.inner = inner;
      this.outer = outer;
      this.halvings = halvings;
    }
  }

  /** The cut of a ray after so many halvings: from its outer end, to its inner one. */
  private record Cut(Ray ray, int ring) {
    boolean inside() {
      return ring > 0 && ring <= ray.halvings;
    }
  }

  private final Mesh mesh;
  private final Faces faces;
  private final int[] halvings;
  private final Complex touching = new Complex();
  private final Map<Edge, Ray> rays = new LinkedHashMap<>();
  private final Map<List<Integer>, List<int[]>> staircases = new HashMap<>();
  private final List<Point> added = new ArrayList<>();
  private final IntStream.Builder addedHosts = IntStream.builder();

  /** Takes the halvings by vertex, of which most are 0. */
  Rings(Mesh mesh, Faces faces, int[] halvings) {
    this.mesh = mesh;
    this.faces = faces;
    this.halvings = halvings;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int[] vertices = vertices(cell);
      if (graded(vertices)) {
        touching.add(new Member(vertices, cell));
        for (int inner : select(vertices, true)) {
          for (int outer : select(vertices, false)) {
            rays.computeIfAbsent(
                Edge.of(inner, outer), edge -> new Ray(inner, outer, halvings[inner]));
          }
        }
      }
    }
    Collection<List<Ray>> fans = group(ray -> ray.outer);
    List<List<Ray>> limited = new ArrayList<>(fans);
    // A lone vertex' rings keep their shape only if all its rays have equally many cuts.
    group(ray -> ray.inner).stream().filter(star -> lone(star.get(0).inner)).forEach(limited::add);
    rays.values().forEach(ray -> ray.room = room(ray));
    for (boolean lowered = true; lowered; ) {
      lowered = limited.stream().filter(Rings::shareRoom).count() > 0;
    }
    rays.values().forEach(ray -> ray.halvings = Math.min(ray.room, ray.halvings));
    group(ray -> ray.inner).forEach(star -> sidesOf(star).forEach(this::raise));
    for (boolean lowered = true; lowered; ) {
      lowered = touching.stream().filter(this::lowerIfCramped).count() > 0;
    }
    fans.forEach(
        fan ->
            bundle(
                new ArrayList<>(
                    fan.stream().filter(ray -> !ray.upright || ray.bundle.equals(ray)).toList())));
    for (boolean parted = true; parted; ) {
      parted = touching.stream().filter(this::partIfSpoilt).count() > 0;
    }
  }

  private Collection<List<Ray>> group(Function<Ray, Integer> end) {
    return rays.values().stream()
        .collect(Collectors.groupingBy(end, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Gives some rays the least of their rooms, and says whether that changed any. */
  private static boolean shareRoom(List<Ray> some) {
    int least = some.stream().mapToInt(ray -> ray.room).min().orElseThrow();
    boolean lowered = some.stream().anyMatch(ray -> ray.room > least);
    some.forEach(ray -> ray.room = least);
    return lowered;
  }

  private boolean lone(int vertex) {
    return touching.at(vertex).stream().allMatch(own -> select(own.vertices, true).length == 1);
  }

  private int[] vertices(int cell) {
    return IntStream.rangeClosed(0, mesh.dimension()).map(k -> mesh.vertex(cell, k)).toArray();
  }

  private boolean graded(int[] vertices) {
    int count = 0;
    for (int vertex : vertices) {
      count += halvings[vertex] > 0 ? 1 : 0;
    }
    return count > 0 && count < vertices.length;
  }

  /** In ascending order, by which neighbours agree on their staircases. */
  private int[] select(int[] vertices, boolean inner) {
    return Arrays.stream(vertices)
        .filter(vertex -> halvings[vertex] > 0 == inner)
        .sorted()
        .toArray();
  }

  private Ray ray(int inner, int outer) {
    return Objects.requireNonNull(rays.get(Edge.of(inner, outer)));
  }

  private Set<Integer> facesOf(Ray ray) {
    return faces.sides.around(ray.inner, ray.outer).stream()
        .map(faces::of)
        .collect(Collectors.toSet());
  }

  private boolean adjacent(int vertex, int other) {
    return !touching.around(vertex, other).isEmpty();
  }

  private double length(Ray ray) {
    return Point.of(mesh, ray.inner).distance(Point.of(mesh, ray.outer));
  }

  /** The most halvings that the digits of the coordinates allow a ray. */
  private int room(Ray ray) {
    double room = Double.MAX_VALUE;
    for (Member cell : touching.around(ray.inner, ray.outer)) {
      Point[] corners =
          Arrays.stream(cell.vertices)
              .mapToObj(vertex -> Point.of(mesh, vertex))
              .toArray(Point[]::new);
      // Rings around a single vertex keep their shape, and at the origin their digits too.
      room =
          Math.min(
              room,
              lone(ray.inner)
                  ? Slivers.thickness(corners) / Point.of(mesh, ray.inner).finest()
                  : LEAST_MEASURE * Slivers.room(corners));
    }
    return Math.max(0, Math.getExponent(room));
  }

  /** Parts the rays of a vertex into the sets that cells join: an inner wall has two. */
  private List<List<Ray>> sidesOf(List<Ray> star) {
    List<List<Ray>> sides = new ArrayList<>();
    for (List<Ray> left = new ArrayList<>(star); !left.isEmpty(); ) {
      List<Ray> side = new ArrayList<>(List.of(left.remove(0)));
      for (int k = 0; k < side.size(); k++) {
        List<Member> cells = touching.around(side.get(k).inner, side.get(k).outer);
        left.stream()
            .filter(ray -> cells.stream().anyMatch(cell -> cell.has(ray.outer)))
            .forEach(side::add);
        left.removeAll(side);
      }
      sides.add(side);
    }
    return sides;
  }

  /** Bundles the rays on one side of a vertex, if that lies on a wall. */
  private void raise(List<Ray> side) {
    List<Point> normals =
        side.stream()
            .flatMap(ray -> touching.around(ray.inner, ray.outer).stream())
            .filter(cell -> cell.vertices.length > 2 && select(cell.vertices, false).length == 1)
            .map(this::normal)
            .toList();
    DoubleSummaryStatistics lengths = side.stream().mapToDouble(this::length).summaryStatistics();
    if (normals.isEmpty()
        || lengths.getMax() > THIN * lengths.getMin()
        || normals.stream().anyMatch(one -> normals.stream().anyMatch(n -> n.dot(one) < STEEP))) {
      return;
    }
    ToDoubleFunction<Ray> steepness =
        ray ->
            normals.stream()
                .mapToDouble(place(ray.outer).minus(place(ray.inner)).unit()::dot)
                .min()
                .orElseThrow();
    List<Ray> carriers =
        side.stream()
            .filter(ray -> ray.halvings > 0 && steepness.applyAsDouble(ray) > STEEP)
            .sorted(
                Comparator.comparingInt((Ray ray) -> -facesOf(ray).size())
                    .thenComparingDouble(ray -> -steepness.applyAsDouble(ray)))
            .toList();
    for (Ray ray : side) {
      carriers.stream()
          .filter(carrier -> facesOf(carrier).containsAll(facesOf(ray)))
          .findFirst()
          .ifPresent(
              carrier -> {
                ray.bundle = carrier;
                ray.upright = true;
              });
    }
  }

  /** The unit normal from a cell's graded side towards its other corner. */
  private Point normal(Member cell) {
    int[] inner = select(cell.vertices, true);
    Point origin = place(inner[0]);
    Point second = inner.length > 2 ? place(inner[2]).minus(origin) : new Point(0, 0, 1);
    Point normal = place(inner[1]).minus(origin).cross(second).unit();
    return normal.times(
        Math.signum(normal.dot(place(select(cell.vertices, false)[0]).minus(origin))));
  }

  /** Lowers the first prism at one of a cell's corners if they leave too little of it; says so. */
  private boolean lowerIfCramped(Member cell) {
    int outer = select(cell.vertices, false)[0];
    List<Ray> carriers = new ArrayList<>();
    Point[] corners = Arrays.stream(cell.vertices).mapToObj(this::place).toArray(Point[]::new);
    double whole = Point.measure(corners);
    for (int k = 0; k < corners.length; k++) {
      if (halvings[cell.vertices[k]] > 0 && ray(cell.vertices[k], outer).upright) {
        carriers.add(ray(cell.vertices[k], outer).bundle);
        corners[k] = place(new Cut(ray(cell.vertices[k], outer).bundle, 1));
      }
    }
    Optional<Ray> highest =
        carriers.stream()
            .filter(
                ray ->
                    ray.skipped < Math.min(MOST_SKIPPED, ray.room - 1)
                        && Point.measure(corners) / whole < LEAST_REST)
            .max(Comparator.comparingDouble(ray -> Math.scalb(length(ray), -ray.skipped)));
    highest.ifPresent(
        ray -> {
          ray.skipped++;
          ray.halvings = Math.max(1, ray.halvings - 1);
        });
    return highest.isPresent();
  }

  /** Takes the rays that end in one vertex. Neighbours among them get equally many cuts. */
  private void bundle(List<Ray> fan) {
    for (int pass = 1; pass < fan.size(); pass++) {
      for (Ray ray : fan) {
        fan.stream()
            .filter(other -> adjacent(ray.inner, other.inner))
            .forEach(other -> ray.halvings = Math.max(ray.halvings, other.halvings));
      }
    }
    fan.sort(
        Comparator.comparingInt((Ray ray) -> -facesOf(ray).size())
            .thenComparingDouble(this::length));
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
                              && adjacent(ray.inner, other.inner)
                              && facesOf(other).containsAll(facesOf(ray)))
                  .findFirst()
                  .orElse(ray);
    }
  }

  /** Takes one of a cell's rays out of its bundle if that spoils a piece, and says so. */
  private boolean partIfSpoilt(Member cell) {
    List<Ray> bundled = new ArrayList<>();
    for (int inner : select(cell.vertices, true)) {
      for (int outer : select(cell.vertices, false)) {
        Ray ray = ray(inner, outer);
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
      Ray shortest = bundled.stream().min(Comparator.comparingDouble(this::length)).orElseThrow();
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
            .allMatch(a -> Arrays.stream(anchors).allMatch(b -> adjacent(a, b)))
        && sign * Point.measure(corners)
            > Math.scalb(
                LEAST_MEASURE * mesh.measure(cell.parent), -ring * (piece.length - anchors.length));
  }

  private Point place(Cut cut) {
    Point outer = Point.of(mesh, cut.ray.outer);
    Point inner = Point.of(mesh, cut.ray.inner);
    return cut.inside()
        ? inner.towards(outer, Math.scalb(1.0, -cut.ring - cut.ray.skipped))
        : cut.ring == 0 ? outer : inner;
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
    int[] inner = select(vertices, true);
    int[] outer = select(vertices, false);
    int[] order = IntStream.concat(Arrays.stream(inner), Arrays.stream(outer)).toArray();
    int sign = parity(vertices) * parity(order);
    int deepest =
        Arrays.stream(outer)
            .flatMap(end -> Arrays.stream(inner).map(start -> ray(start, end).bundle.halvings))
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
          Ray ray = ray(inner[at[0]], outer[at[2]]);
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
        addedHosts.add(touching.around(ray.inner, ray.outer).get(0).parent);
      }
    }
    return ray.first + cut.ring - 1;
  }

  private void cut(int[] vertices, Consumer<int[]> result) {
    if (graded(vertices)) {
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
      int[] vertices = vertices(cell);
      Arrays.stream(vertices).forEach(vertex -> hosts[vertex] = parent);
      cut(
          vertices,
          piece -> {
            Point[] corners = Arrays.stream(piece).mapToObj(this::place).toArray(Point[]::new);
            Arrays.stream(graded(vertices) ? Slivers.ordered(piece, corners) : piece)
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
