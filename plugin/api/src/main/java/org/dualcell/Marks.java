package org.dualcell;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells to refine, and those to switch to the accurate model. */
public final class Marks {
  private final int[] cells;
  private final double[] pieces;
  private final int @Nullable [] accurate;

  private final Map<Integer, Integer> grading;
  private final Map<List<Integer>, Integer> layers;
  private final @Nullable Metric metric;

  private Marks(
      int[] cells,
      double[] pieces,
      int @Nullable [] accurate,
      Map<Integer, Integer> grading,
      Map<List<Integer>, Integer> layers,
      @Nullable Metric metric) {
    this.layers = layers;
    this.metric = metric;
    this.grading = grading;
    this.cells = cells;
    this.pieces = pieces;
    this.accurate = accurate;
  }

  /** Marks cells to be cut in two. Their order and any repeats do not matter. */
  public static Marks of(int... cells) {
    double[] pieces = new double[cells.length];
    Arrays.fill(pieces, 2);
    return new Marks(cells.clone(), pieces, null, Map.of(), Map.of(), null);
  }

  /** Marks each cell to be cut into about so many pieces: a finite number above 1. */
  public static Marks of(int[] cells, double[] pieces) {
    boolean valid = pieces.length == cells.length;
    for (double count : pieces) {
      valid &= count > 1 && count <= Double.MAX_VALUE;
    }
    if (!valid) {
      throw new InputException("each marked cell needs a finite number of pieces above 1");
    }
    return new Marks(cells.clone(), pieces.clone(), null, Map.of(), Map.of(), null);
  }

  /**
   * Marks the cells that have an edge which is nearer to 2 than to 1 in a metric, to be cut in the
   * directions that it asks for. A refiner that knows no directions sees just their pieces.
   */
  public static Marks of(Metric metric) {
    int[] cells =
        IntStream.range(0, metric.mesh().cellCount())
            .filter(cell -> metric.longest(cell) > Metric.LONG)
            .toArray();
    return new Marks(
        cells,
        Arrays.stream(cells).mapToDouble(cell -> Math.max(2, metric.pieces(cell))).toArray(),
        null,
        Map.of(),
        Map.of(),
        metric);
  }

  /**
   * Also says in which directions to cut. A refiner that {@linkplain
   * org.dualcell.spi.Refiner#stretches stretches} cells then follows the metric alone.
   */
  public Marks withMetric(Metric wanted) {
    return new Marks(cells, pieces, accurate, grading, layers, wanted);
  }

  /**
   * Also names the cells to switch to the accurate model. Without this call, the solver chooses
   * them so as to balance model and mesh error. Either way, they switch only if {@link
   * Setting#SWITCH_MODEL} is on.
   */
  public Marks withAccurate(int... switched) {
    return new Marks(cells, pieces, switched.clone(), grading, layers, metric);
  }

  /**
   * Also grades the mesh towards some vertices. A {@link Run} halves the cells at each so many
   * times, after it has cut the marked ones; a refiner need not heed this.
   */
  public Marks withGrading(Map<Integer, Integer> halvingsByVertex) {
    return new Marks(
        cells,
        pieces,
        accurate,
        Collections.unmodifiableMap(new TreeMap<>(halvingsByVertex)),
        layers,
        metric);
  }

  /**
   * Also grades the mesh towards some edges or sides of its cells, each given by its vertices. A
   * {@link Run} halves the thickness of the cells there so many times, and keeps their length; a
   * refiner need not heed this.
   */
  public Marks withLayers(Map<List<Integer>, Integer> halvingsByVertices) {
    Map<List<Integer>, Integer> copy = new LinkedHashMap<>();
    halvingsByVertices.forEach((vertices, halvings) -> copy.put(List.copyOf(vertices), halvings));
    return new Marks(cells, pieces, accurate, grading, Collections.unmodifiableMap(copy), metric);
  }

  /**
   * The halvings by edge or side of a mesh.
   *
   * @throws InputException if its vertices are too few, too many or not the mesh's, or its halvings
   *     are not 1 to 100
   */
  public Map<List<Integer>, Integer> layers(Mesh mesh) {
    layers.forEach(
        (vertices, halvings) -> {
          if (vertices.size() < 2 || vertices.size() > mesh.dimension()) {
            throw new InputException(
                "layers are marked along the vertices "
                    + vertices
                    + "; give those of an edge or of a side");
          }
          vertices.forEach(vertex -> checkHalvings(mesh, vertex, halvings));
        });
    return layers;
  }

  /**
   * The halvings by vertex of a mesh.
   *
   * @throws InputException if a vertex is not the mesh's, or its halvings are not 1 to 100
   */
  public Map<Integer, Integer> grading(Mesh mesh) {
    grading.forEach((vertex, halvings) -> checkHalvings(mesh, vertex, halvings));
    return grading;
  }

  private static void checkHalvings(Mesh mesh, int vertex, int halvings) {
    if (vertex < 0 || vertex >= mesh.vertexCount() || halvings < 1 || halvings > 100) {
      throw new InputException(
          "vertex "
              + vertex
              + " is marked for "
              + halvings
              + " halvings; give a vertex from 0 to "
              + (mesh.vertexCount() - 1)
              + ", and 1 to 100 halvings");
    }
  }

  /** The sizes and shapes that are asked for, if the marks have directions. */
  public Optional<Metric> metric() {
    return Optional.ofNullable(metric);
  }

  /** The cells to refine, as they were given. */
  public int[] cells() {
    return cells.clone();
  }

  /** The cells to switch, if the marks name any choice. */
  public Optional<int[]> accurate() {
    return Optional.ofNullable(accurate).map(int[]::clone);
  }

  /**
   * For every cell of a mesh, the number of pieces asked for: 1 if it is not marked.
   *
   * @throws InputException if any mark is not a cell of the mesh
   */
  public double[] pieces(Mesh mesh) {
    if (metric != null && metric.mesh() != mesh) {
      throw new InputException("the marks' metric belongs to another mesh");
    }
    double[] all = new double[mesh.cellCount()];
    for (int[] marked : List.of(cells, accurate == null ? new int[0] : accurate)) {
      for (int cell : marked) {
        if (cell < 0 || cell >= all.length) {
          throw new InputException(
              "cell " + cell + " is marked, but the mesh has cells 0 to " + (all.length - 1));
        }
      }
    }
    Arrays.fill(all, 1);
    for (int k = 0; k < cells.length; k++) {
      all[cells[k]] = Math.max(all[cells[k]], pieces[k]);
    }
    return all;
  }
}
