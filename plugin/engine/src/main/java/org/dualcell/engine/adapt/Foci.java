package org.dualcell.engine.adapt;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dualcell.Analysis;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.Refinement;
import org.dualcell.Snapshot;
import org.dualcell.Study;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.refine.Composition;

/**
 * The wells, the point goals and the specks in the data of a study. A grading knows only vertices,
 * and would never close in on such a point inside a cell; so one beside a graded vertex is graded
 * as far.
 */
record Foci(List<double[]> points) {
  /** A point whose barycentric coordinate exceeds this is that vertex, but for rounding. */
  private static final double AT_VERTEX = 1 - 1e-6;

  static Foci of(Study study, EquationGraph graph) {
    return new Foci(
        Stream.concat(
                graph.nodes.stream()
                    .flatMap(node -> node.problem().wells().stream())
                    .map(Problem.Well::at),
                study.targets().stream()
                    .flatMap(target -> target.goal().quantities().stream())
                    .flatMap(
                        quantity ->
                            quantity.plain() instanceof Quantity.Point point
                                ? Stream.of(point.at())
                                : Stream.empty()))
            .distinct()
            .map(Foci::coordinates)
            .toList());
  }

  /** These, and the specks that some forms' rules have found. */
  Foci with(List<WeakForm> forms) {
    return new Foci(
        Stream.concat(points.stream(), forms.stream().flatMap(form -> form.quadrature.specks()))
            .toList());
  }

  /** These, and the places of a level's extrema. */
  Foci with(Snapshot snapshot) {
    return new Foci(
        Stream.concat(
                points.stream(),
                snapshot.analyses().stream()
                    .map(Analysis::place)
                    .filter(place -> !place.isEmpty())
                    .map(Foci::coordinates))
            .toList());
  }

  private static double[] coordinates(List<Double> point) {
    return point.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** For each that lies in a mesh, the nearest corner of its cell. */
  BitSet vertices(Mesh mesh) {
    BitSet vertices = new BitSet();
    for (double[] point : points) {
      int cell = mesh.locate(point);
      double[] lambda = cell < 0 ? new double[0] : mesh.barycentric(cell, point);
      IntStream.range(0, lambda.length)
          .boxed()
          .max(Comparator.comparingDouble(corner -> lambda[corner]))
          .ifPresent(corner -> vertices.set(mesh.vertex(cell, corner)));
    }
    return vertices;
  }

  /**
   * Goes on from a refinement.
   *
   * @param halvings by vertex of its parent
   * @param refiner cuts marked cells of a refinement's mesh
   */
  Refinement closeIn(
      Refinement start,
      Map<Integer, Integer> halvings,
      BiFunction<Refinement, Marks, Refinement> refiner) {
    if (halvings.isEmpty()) {
      return start;
    }
    double[] wanted =
        points.stream()
            .mapToDouble(point -> wantedMeasure(start.parent(), point, halvings))
            .toArray();
    Refinement refinement = start;
    while (true) {
      Mesh mesh = refinement.mesh();
      int[] cells =
          IntStream.range(0, wanted.length)
              .filter(k -> Double.isFinite(wanted[k]))
              .map(
                  k ->
                      IntStream.of(mesh.locate(points.get(k)))
                          .filter(cell -> cell >= 0 && mesh.measure(cell) > wanted[k])
                          .findFirst()
                          .orElse(-1))
              .filter(cell -> cell >= 0)
              .distinct()
              .sorted()
              .toArray();
      if (cells.length == 0) {
        return refinement;
      }
      Refinement further =
          refiner.apply(
              refinement,
              Marks.of(
                  cells, IntStream.of(cells).mapToDouble(cell -> 1 << mesh.dimension()).toArray()));
      if (further.mesh().cellCount() == mesh.cellCount()) {
        return refinement;
      }
      refinement = Composition.of(refinement, further);
    }
  }

  /** That of the point's cell; infinite if it needs no grading of its own. */
  private static double wantedMeasure(Mesh mesh, double[] point, Map<Integer, Integer> halvings) {
    int cell = mesh.locate(point);
    int most =
        cell < 0 || Vectors.largest(mesh.barycentric(cell, point)) > AT_VERTEX
            ? 0
            : IntStream.rangeClosed(0, mesh.dimension())
                .map(corner -> halvings.getOrDefault(mesh.vertex(cell, corner), 0))
                .max()
                .orElse(0);
    return most == 0
        ? Double.POSITIVE_INFINITY
        : Math.scalb(mesh.measure(cell), -most * mesh.dimension());
  }
}
