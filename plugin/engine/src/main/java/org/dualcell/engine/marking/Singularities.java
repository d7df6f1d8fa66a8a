package org.dualcell.engine.marking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.Tasks;

/**
 * Finds each {@link Singularity} of a level: the cells that touch it have far more error than the
 * ring of cells around those. Vertices claim their cells first, then ridges, and then walls.
 */
public final class Singularities {
  /** The cells at a singularity have each this many times that of a cell in their ring. */
  private static final double DOMINANCE = 5;

  /** A wall needs more, since the cells at any rough wall have more error than those behind. */
  private static final double WALL_DOMINANCE = 10;

  /**
   * The edges along it hold at most this share of what they would if the error had no direction.
   */
  private static final double ALONG = 0.5;

  /**
   * The power that is assumed until one is measured; between a re-entrant and a convex corner's.
   */
  private static final double FIRST_POWER = 2;

  /** That of Kellogg's checkerboard, the worst that is met. */
  private static final double LEAST_POWER = 0.2;

  /**
   * The most halvings in one level. A layer shows no sign of its thickness until it is resolved,
   * and all beyond that is waste. Only a vertex whose power is known may have the second figure.
   */
  private static final int HALVINGS = 6;

  private static final int KNOWN_HALVINGS = 24;

  /** After so many halvings, the error around a singularity is another. */
  private static final int DEEP = 4;

  /**
   * The vertices, the ridges or the walls must together hold this share of all error. Less is found
   * by chance among any indicators.
   */
  private static final double SIGNIFICANT = 0.2;

  /**
   * What a vertex was like when it was last graded.
   *
   * @param reach how far its cells went; 0 if it was graded with a ridge or a wall
   */
  public record Graded(double error, int degree, int halvings, double reach) {}

  /**
   * Where singularities are likely.
   *
   * @param history what the last level's model has {@linkplain ErrorModel#history left}
   * @param junctions the vertices at which two parts of the boundary meet
   */
  public record Suspects(Map<Point, Graded> history, BitSet junctions) {}

  final List<Singularity> found = new ArrayList<>();

  /** The errors by cell, but for those that they have claimed. */
  final double[] rest;

  private final Mesh mesh;
  final double[] errors;
  private final ErrorShape shape;
  private final int degree;
  private final int corners;
  private final SparseMatrix cellsAt;
  private final Map<Point, Graded> history;
  private final List<Features> features = new ArrayList<>();
  private final BitSet claimed = new BitSet();

  /** Finds the singular vertices whose cells have more than some error. */
  Singularities(
      Mesh mesh, double[] errors, ErrorShape shape, int degree, Suspects suspects, double least) {
    this.mesh = mesh;
    this.errors = errors;
    this.shape = shape;
    this.degree = degree;
    history = suspects.history;
    rest = errors.clone();
    corners = mesh.dimension() + 1;
    cellsAt = Space.cellsAt(mesh.vertexCount(), mesh.cells(), corners, Tasks.SERIAL);
    double[] means = new double[mesh.vertexCount()];
    Arrays.setAll(
        means, vertex -> errorAt(vertex) / (cellsAt.start[vertex + 1] - cellsAt.start[vertex]));
    boolean[] beaten = new boolean[means.length];
    int[] cells = mesh.cells();
    for (int k = 0; k < cells.length; k++) {
      for (int other = k - k % corners; other < k - k % corners + corners; other++) {
        beaten[cells[k]] |= other != k && means[cells[other]] >= means[cells[k]];
      }
    }
    claim(
        IntStream.range(0, means.length)
            .filter(
                vertex ->
                    !beaten[vertex]
                        && errorAt(vertex) > least
                        && dominant(List.of(vertex), Set.of(vertex)))
            .map(vertex -> culprit(vertex, suspects.junctions))
            .distinct()
            .filter(vertex -> !chased(vertex))
            .mapToObj(List::of)
            .toList());
  }

  /** One cell's error shows at any of its corners, and most at that with the fewest cells. */
  private int culprit(int vertex, BitSet junctions) {
    return junctions.get(vertex)
        ? vertex
        : at(vertex)
            .filter(cell -> errors[cell] > errorAt(vertex) / 2)
            .flatMap(this::verticesOf)
            .filter(junctions::get)
            .findFirst()
            .orElse(vertex);
  }

  /**
   * Whether the last grading has only moved the error here from a vertex nearby. Then it lies in
   * one cell that the rings do not cut, and no vertex is to blame.
   */
  private boolean chased(int vertex) {
    Point place = Point.of(mesh, vertex);
    return !history.containsKey(place)
        && history.entrySet().stream()
            .anyMatch(
                old ->
                    old.getKey().distance(place) < old.getValue().reach
                        && errorAt(vertex) > old.getValue().error / 2);
  }

  private double reach(int vertex) {
    Point place = Point.of(mesh, vertex);
    return at(vertex)
        .flatMap(this::verticesOf)
        .mapToDouble(other -> place.distance(Point.of(mesh, other)))
        .max()
        .orElseThrow();
  }

  /** Finds the singular ridges and walls too. */
  void addLayers(IntUnaryOperator zones, IntUnaryOperator conditions, double least) {
    for (Features own : Features.of(mesh, zones, conditions)) {
      features.add(own);
      claim(
          own.directions.keySet().stream()
              .filter(simplex -> layered(simplex, own, least))
              .toList());
    }
  }

  private double errorAt(int vertex) {
    double sum = 0;
    for (int k = cellsAt.start[vertex]; k < cellsAt.start[vertex + 1]; k++) {
      sum += errors[cellsAt.columns[k]];
    }
    return sum;
  }

  private static double sum(double[] values, int[] cells) {
    double sum = 0;
    for (int cell : cells) {
      sum += values[cell];
    }
    return sum;
  }

  private IntStream at(int vertex) {
    return Arrays.stream(cellsAt.columns, cellsAt.start[vertex], cellsAt.start[vertex + 1]);
  }

  private IntStream verticesOf(int cell) {
    return IntStream.range(0, corners).map(corner -> mesh.vertex(cell, corner));
  }

  private int[] touching(List<Integer> simplex) {
    return simplex.stream().flatMapToInt(this::at).distinct().toArray();
  }

  /** The cells that touch some others, but none of some vertices. */
  private int[] ring(int[] inner, Set<Integer> avoided) {
    return Arrays.stream(inner)
        .flatMap(this::verticesOf)
        .distinct()
        .flatMap(this::at)
        .distinct()
        .filter(cell -> verticesOf(cell).noneMatch(avoided::contains))
        .toArray();
  }

  private boolean layered(List<Integer> simplex, Features own, double least) {
    return simplex.stream().mapToDouble(this::errorAt).sum() > least
        && across(simplex)
        && dominant(simplex, own.around(simplex));
  }

  /** Whether the cells at a simplex outweigh those around them that touch none of some vertices. */
  private boolean dominant(List<Integer> simplex, Set<Integer> avoided) {
    int[] inner = touching(simplex);
    int[] ring = ring(inner, avoided);
    // A wall's layer must not make its rim look singular, so there the worst cells count most.
    return (simplex.size() == corners - 1 && corners > 2)
        ? sum(rest, inner) * ring.length > WALL_DOMINANCE * sum(errors, ring) * inner.length
        : (ring.length > 0
            && sum(rest, inner) * ring.length > DOMINANCE * sum(errors, ring) * inner.length
            && typical(rest, inner) > DOMINANCE * typical(errors, ring));
  }

  /** The mean of some cells' errors, weighted by themselves. */
  private static double typical(double[] errors, int[] cells) {
    double sum = Math.max(Double.MIN_NORMAL, sum(errors, cells));
    return Arrays.stream(cells).mapToDouble(cell -> errors[cell] / sum * errors[cell]).sum();
  }

  /** Whether the error of the cells that have a simplex arises across it, not along it. */
  private boolean across(List<Integer> simplex) {
    double along = 0;
    double all = 0;
    for (int cell : at(simplex.get(0)).toArray()) {
      if (verticesOf(cell).filter(simplex::contains).count() == simplex.size()) {
        double[] shares = shape.shares(cell);
        for (int edge = 0; edge < shares.length; edge++) {
          if (simplex.contains(mesh.vertex(cell, Simplex.from(edge)))
              && simplex.contains(mesh.vertex(cell, Simplex.to(edge)))) {
            along += errors[cell] * shares[edge];
            all += errors[cell] / shares.length;
          }
        }
      }
    }
    return along < ALONG * all;
  }

  /** Shares the cells that touch some simplices among those. */
  private void claim(List<List<Integer>> simplices) {
    List<int[]> patches = simplices.stream().map(this::touching).toList();
    if (sum(rest, patches.stream().flatMapToInt(Arrays::stream).distinct().toArray())
        < SIGNIFICANT * Vectors.sum(errors)) {
      return;
    }
    int[] claims = new int[errors.length];
    patches.forEach(patch -> Arrays.stream(patch).forEach(cell -> claims[cell]++));
    for (int k = 0; k < simplices.size(); k++) {
      List<Integer> simplex = simplices.get(k);
      double[] powers =
          simplex.stream()
              .filter(vertex -> history.containsKey(Point.of(mesh, vertex)))
              .mapToDouble(this::power)
              .toArray();
      found.add(
          new Singularity(
              simplex,
              Arrays.stream(patches.get(k)).mapToDouble(cell -> rest[cell] / claims[cell]).sum(),
              Arrays.stream(patches.get(k)).mapToDouble(cell -> 1.0 / claims[cell]).sum(),
              Math.max(LEAST_POWER, Arrays.stream(powers).average().orElse(FIRST_POWER)),
              simplex.size() > 1
                  ? HALVINGS
                  : (powers.length == 0 ? HALVINGS : KNOWN_HALVINGS) / Math.max(1, corners - 2)));
    }
    patches.forEach(patch -> Arrays.stream(patch).forEach(claimed::set));
    claimed.stream().forEach(cell -> rest[cell] = 0);
  }

  /**
   * The cells that are not to be cut: those at a deep grading, and those around them, whose error
   * is mostly what the singularity spreads. In 3D all at a ridge or a wall wait, since its rings
   * multiply each cell that a cut adds.
   */
  BitSet waiting(ErrorLaw law, double level) {
    BitSet cells = new BitSet();
    found.stream()
        .filter(
            own ->
                own.halvings(law, level) >= (corners == 4 && own.vertices().size() > 1 ? 1 : DEEP))
        .flatMapToInt(own -> Arrays.stream(ring(touching(own.vertices()), Set.of())))
        .forEach(cells::set);
    return cells;
  }

  private double power(int vertex) {
    Graded before = history.getOrDefault(Point.of(mesh, vertex), new Graded(0, 1, 0, 0));
    return Math.log(before.error / errorAt(vertex))
        / Math.max(
            Math.log(2),
            before.halvings * Math.log(2) + 2 * Math.log((double) degree / before.degree));
  }

  /** Adds the gradings that bring them to a level to some marks. */
  Marks grade(Marks marks, ErrorLaw law, double level) {
    Map<Integer, Integer> vertices = new LinkedHashMap<>();
    Map<List<Integer>, Integer> layers = new LinkedHashMap<>();
    for (Singularity own : found) {
      int halvings = own.halvings(law, level);
      if (halvings > 0 && own.vertices().size() == 1) {
        vertices.put(own.vertices().get(0), halvings);
      } else if (halvings > 0) {
        layers.put(own.vertices(), halvings);
      }
    }
    features.forEach(own -> own.taper(layers));
    // Their cells are marked too, for hosts that refine by themselves and know nothing of grading.
    double[] pieces = marks.pieces(mesh);
    Stream.concat(vertices.keySet().stream(), layers.keySet().stream().flatMap(List::stream))
        .flatMapToInt(this::at)
        .forEach(cell -> pieces[cell] = Math.max(2, pieces[cell]));
    Marks all = ErrorModel.marks(pieces);
    return marks.metric().map(all::withMetric).orElse(all).withGrading(vertices).withLayers(layers);
  }

  /** What the next level needs to measure the powers, if some marks make it. */
  Map<Point, Graded> history(Marks marks) {
    Map<Integer, Integer> points = marks.grading(mesh);
    Map<Integer, Integer> halvings = new HashMap<>(points);
    marks
        .layers(mesh)
        .forEach(
            (simplex, count) ->
                simplex.forEach(vertex -> halvings.merge(vertex, count, Math::max)));
    Map<Point, Graded> graded = new HashMap<>();
    halvings.forEach(
        (vertex, count) ->
            graded.put(
                Point.of(mesh, vertex),
                new Graded(
                    errorAt(vertex),
                    degree,
                    count,
                    points.containsKey(vertex) ? reach(vertex) : 0)));
    return graded;
  }
}
