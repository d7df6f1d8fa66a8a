package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * Finds the vertices at which the error is singular, and how often to halve the cells there.
 *
 * <p>No degree helps at such a vertex: the error of its patch of cells falls like a fixed power of
 * their size, 4/3 at the corner of an L. Two levels show that power, and so the size that is
 * needed.
 */
final class Grading {

  /** A patch must shrink by this factor before its errors show their power. */
  private static final double MEASURABLE = 1.5;

  /** A singular patch has this many times the error of the ring of cells around it. */
  private static final double DOMINANCE = 2;

  /** The share of the allowed error that all singular patches together may keep. */
  private static final double SHARE = 0.3;

  /**
   * The power that is assumed until one is measured; between a re-entrant and a convex corner's.
   */
  private static final double FIRST_POWER = 2.5;

  /** That of Kellogg's checkerboard, the worst that is met. */
  private static final double LEAST_POWER = 0.2;

  /** The most halvings at a vertex in one level, when it is first found and later; half in 3D. */
  private static final int FIRST_HALVINGS = 6;

  private static final int MOST_HALVINGS = 24;

  /** A vertex's cells: the sum of their indicators, their mean diameter, and the level's degree. */
  private record Patch(double error, double size, int degree, double power) {}

  private Map<Point, Patch> known = Map.of();

  /**
   * What grading does.
   *
   * @param halvings by vertex
   * @param cells those at the vertices
   * @param rest the indicators without them
   * @param wanted the factor by which those should fall
   */
  record Plan(Map<Integer, Integer> halvings, List<Integer> cells, Indicators rest, double wanted) {
    /**
     * Adds the grading to marks. Its cells are marked too, for refiners that know nothing of it.
     */
    Marks addTo(Marks marks) {
      double[] pieces = marks.pieces(rest.mesh());
      cells.forEach(cell -> pieces[cell] = 2);
      int[] marked = IntStream.range(0, pieces.length).filter(cell -> pieces[cell] > 1).toArray();
      return Marks.of(marked, Vectors.gather(pieces, marked)).withGrading(halvings);
    }
  }

  /** The halvings by vertex that bring the indicators' sum down by a factor, as far as they can. */
  Plan plan(Indicators indicators, double wanted, int degree) {
    Mesh mesh = indicators.mesh();
    double[] errors = indicators.perCell(Indicators.Kind.ABSOLUTE);
    double allowed = SHARE * wanted * Vectors.sum(errors);
    double[] patches = indicators.perVertex(Indicators.Kind.ABSOLUTE);
    Arrays.setAll(patches, vertex -> patches[vertex] * (mesh.dimension() + 1));
    Map<Integer, List<Integer>> singular =
        singular(mesh, errors, patches, allowed / mesh.vertexCount());
    Map<Integer, Integer> halvings = new TreeMap<>();
    List<Integer> graded = new ArrayList<>();
    Map<Point, Patch> found = new HashMap<>();
    singular.forEach(
        (vertex, cells) -> {
          Point place = Point.of(mesh, vertex);
          Patch before = known.get(place);
          double size = size(mesh, cells);
          double power = power(before, patches[vertex], size, degree);
          found.put(place, new Patch(patches[vertex], size, degree, power));
          double needed =
              Math.log(patches[vertex] * singular.size() / allowed) / Math.log(2) / power;
          int most =
              (before == null ? FIRST_HALVINGS : MOST_HALVINGS) / Math.max(1, mesh.dimension() - 1);
          if (needed > 0.5) {
            halvings.put(vertex, (int) Math.min(most, Math.ceil(needed)));
            cells.forEach(cell -> errors[cell] = 0);
            graded.addAll(cells);
          }
        });
    known = found;
    double kept = halvings.isEmpty() ? 0 : SHARE;
    Indicators rest =
        new Indicators(
            mesh,
            errors,
            indicators.perCell(Indicators.Kind.DISCRETIZATION),
            indicators.perCell(Indicators.Kind.NONCONFORMITY),
            indicators.perCell(Indicators.Kind.MODEL));
    return new Plan(
        halvings,
        graded,
        rest,
        (1 - kept) * allowed / SHARE / Math.max(Vectors.sum(errors), Double.MIN_NORMAL));
  }

  private static double power(@Nullable Patch before, double error, double size, int degree) {
    if (before == null) {
      return FIRST_POWER;
    }
    return before.degree != degree || size > before.size / MEASURABLE
        ? before.power
        : Math.max(LEAST_POWER, Math.log(error / before.error) / Math.log(size / before.size));
  }

  private static double size(Mesh mesh, List<Integer> cells) {
    double measure = 0;
    for (int cell : cells) {
      measure += mesh.measure(cell) / cells.size();
    }
    return Math.pow(measure, 1.0 / mesh.dimension());
  }

  /**
   * The cells at each vertex whose mean error exceeds every neighbour's, and whose patch outweighs
   * its ring.
   */
  private static Map<Integer, List<Integer>> singular(
      Mesh mesh, double[] errors, double[] patches, double least) {
    int corners = mesh.dimension() + 1;
    int[] cells = mesh.cells();
    boolean[] beaten = new boolean[patches.length];
    SparseMatrix cellsAt = Space.cellsAt(patches.length, cells, corners, Tasks.SERIAL);
    int[] counts = new int[patches.length];
    Arrays.setAll(counts, vertex -> cellsAt.start[vertex + 1] - cellsAt.start[vertex]);
    for (int k = 0; k < cells.length; k++) {
      for (int other = k - k % corners; other < k - k % corners + corners; other++) {
        beaten[cells[k]] |=
            other != k
                && patches[cells[other]] / counts[cells[other]]
                    >= patches[cells[k]] / counts[cells[k]];
      }
    }

    Map<Integer, List<Integer>> singular = new TreeMap<>();
    for (int vertex = 0; vertex < patches.length; vertex++) {
      if (!beaten[vertex] && patches[vertex] > least) {
        List<Integer> own = cellsAt(cellsAt, vertex);
        Set<Integer> around = new HashSet<>();
        for (int k = 0; k < own.size() * corners; k++) {
          around.addAll(cellsAt(cellsAt, cells[own.get(k / corners) * corners + k % corners]));
        }
        double ring = -patches[vertex];
        for (int cell : around) {
          ring += errors[cell];
        }
        if (patches[vertex] > DOMINANCE * ring) {
          singular.put(vertex, own);
        }
      }
    }
    return singular;
  }

  private static List<Integer> cellsAt(SparseMatrix cellsAt, int vertex) {
    List<Integer> cells = new ArrayList<>();
    for (int k = cellsAt.start[vertex]; k < cellsAt.start[vertex + 1]; k++) {
      cells.add(cellsAt.columns[k]);
    }
    return cells;
  }
}
