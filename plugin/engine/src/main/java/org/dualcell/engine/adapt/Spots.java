package org.dualcell.engine.adapt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dualcell.Indicators;
import org.dualcell.Marks;
import org.dualcell.Mesh;
import org.dualcell.engine.estimate.ErrorEstimator;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.shape.Misalignment;
import org.dualcell.engine.shape.Point;
import org.dualcell.engine.shape.Spot;

/**
 * What a remesher adds to some marks, so that no marked cell keeps its {@link Misalignment}. Rings
 * would keep the shape of flat cells, so among those a spot does their work.
 *
 * @param rest the marks without those rings
 */
record Spots(Map<Integer, Spot> byCell, Marks rest) {
  /**
   * Misaligned cells are mended once they hold this share of the error. Rings of unequal depth
   * leave a few everywhere, and a spot costs hundreds of cells.
   */
  private static final double SIGNIFICANT = 0.25;

  /** For functions of a degree, after a level with some findings. */
  static Spots of(
      Indicators indicators,
      Marks marks,
      Foci foci,
      List<ErrorEstimator.OfEquation> equations,
      int degree) {
    Mesh mesh = indicators.mesh();
    double[] errors = indicators.perCell(Indicators.Kind.ABSOLUTE);
    double[] pieces = marks.pieces(mesh);
    Map<Integer, Integer> rings = new HashMap<>(marks.grading(mesh));
    Map<Integer, List<Integer>> stars = new HashMap<>();
    int[] cells = mesh.cells();
    IntStream.range(0, rings.isEmpty() ? 0 : cells.length)
        .filter(k -> rings.containsKey(cells[k]))
        .forEach(
            k ->
                stars
                    .computeIfAbsent(cells[k], vertex -> new ArrayList<>())
                    .add(k / (mesh.dimension() + 1)));
    Map<Integer, Spot> spots = new HashMap<>();
    for (ErrorEstimator.OfEquation own : equations) {
      boolean mend =
          own.misaligned().stream().mapToDouble(cell -> errors[cell]).sum()
              > SIGNIFICANT * Vectors.sum(errors);
      if (rings.isEmpty() && !mend) {
        continue;
      }
      Misalignment found = new Misalignment(mesh, own.form().media(own.improved()), degree);
      List<Misalignment.Focus> graded = new ArrayList<>();
      stars.forEach(
          (vertex, star) -> {
            int halvings = rings.getOrDefault(vertex, 0);
            if (halvings > 0 && star.stream().anyMatch(cell -> found.flattens(cell, halvings))) {
              rings.remove(vertex);
              graded.addAll(centres(mesh, foci, vertex, star, halvings));
            }
          });
      spots.putAll(
          found.remedies(cell -> mend && pieces[cell] > 1 && own.misaligned().get(cell), graded));
    }
    return new Spots(spots, marks.withGrading(rings));
  }

  /** The foci among the cells at a vertex, or else that vertex. */
  private static List<Misalignment.Focus> centres(
      Mesh mesh, Foci foci, int vertex, List<Integer> star, int halvings) {
    List<Misalignment.Focus> centres = new ArrayList<>();
    for (double[] point : foci.points()) {
      int cell = mesh.locate(point);
      if (star.contains(cell)) {
        centres.add(new Misalignment.Focus(cell, Point.at(point, point.length, 0), halvings));
      }
    }
    return centres.isEmpty()
        ? star.stream()
            .map(cell -> new Misalignment.Focus(cell, Point.of(mesh, vertex), halvings))
            .toList()
        : centres;
  }
}
