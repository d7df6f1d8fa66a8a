package org.dualcell.engine.bound;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * Finds the vertices at which good conductors meet only through poor ones, as on a checkerboard,
 * and those at which the kind of boundary condition changes.
 *
 * <p>With a contrast R there, u behaves like r^(1 / sqrt(R)), and residuals show only about that
 * share of the error. Everywhere else the diffusion is quasi-monotone, and they are robust. A fixed
 * boundary counts as a perfect conductor.
 */
final class CrossPoints {
  /** The residuals understate the error by about sqrt(R) / 4; this leaves a margin. */
  private static final double UNSEEN = 0.35;

  /**
   * Where fixed facets meet free ones, u may behave like r^(1/4), and the error be this much
   * greater.
   */
  private static final double JUNCTION = 1.6;

  private CrossPoints() {}

  /**
   * By cell, the factor by which the error may exceed what residuals show, given each cell's
   * diffusion.
   */
  static IntToDoubleFunction factors(Model model, double[] diffusion) {
    Grid grid = model.grid;
    BitSet fixedSides = new BitSet();
    BitSet junctions = new BitSet();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      boolean fixed = model.boundary(facet).fixed();
      fixedSides.set(grid.facetCell(facet) * grid.corners + grid.mesh.facetCorner(facet), fixed);
      for (int index = 0; !fixed && index < grid.dimension; index++) {
        junctions.set(grid.facetVertex(facet, index), model.fixed[grid.facetVertex(facet, index)]);
      }
    }
    double[] factors = new double[grid.vertexCount];
    Arrays.setAll(factors, vertex -> junctions.get(vertex) ? JUNCTION : 1);
    SparseMatrix cellsAt = matters(diffusion) ? grid.linear().cellsAtUnknowns() : null;
    for (int vertex = 0; cellsAt != null && vertex < grid.vertexCount; vertex++) {
      int[] cells =
          Arrays.copyOfRange(cellsAt.columns, cellsAt.start[vertex], cellsAt.start[vertex + 1]);
      if (matters(Vectors.gather(diffusion, cells))) {
        factors[vertex] *=
            Math.max(1, UNSEEN * Math.sqrt(contrast(grid, vertex, cells, diffusion, fixedSides)));
      }
    }
    return cell -> {
      double factor = 1;
      for (int k = cell * grid.corners; k < (cell + 1) * grid.corners; k++) {
        factor = Math.max(factor, factors[grid.cells[k]]);
      }
      return factor;
    };
  }

  private static boolean matters(double[] diffusion) {
    Range range = Range.of(diffusion, diffusion.length);
    return UNSEEN * UNSEEN * range.most() > range.least();
  }

  /**
   * The most by which a cell's diffusion exceeds the bottleneck on its best way to the best
   * conductor.
   */
  private static double contrast(
      Grid grid, int vertex, int[] cells, double[] diffusion, BitSet fixedSides) {
    double[] own = Vectors.gather(diffusion, cells);
    double[] bottlenecks = new double[cells.length];
    int best = 0;
    for (int k = 0; k < cells.length; k++) {
      best = own[k] > own[best] ? k : best;
      for (int side = cells[k] * grid.corners; side < (cells[k] + 1) * grid.corners; side++) {
        bottlenecks[k] =
            grid.cells[side] != vertex && fixedSides.get(side) ? own[k] : bottlenecks[k];
      }
    }
    bottlenecks[best] = Vectors.largest(bottlenecks) > 0 ? bottlenecks[best] : own[best];
    for (boolean widened = true; widened; ) {
      widened = false;
      for (int k = 0; k < cells.length * grid.corners; k++) {
        int to = k / grid.corners;
        int twin = grid.twin(cells[to] * grid.corners + k % grid.corners);
        int from = twin < 0 ? -1 : Arrays.binarySearch(cells, twin / grid.corners);
        if (from >= 0 && Math.min(bottlenecks[from], own[to]) > bottlenecks[to]) {
          bottlenecks[to] = Math.min(bottlenecks[from], own[to]);
          widened = true;
        }
      }
    }
    return IntStream.range(0, cells.length)
        .filter(k -> bottlenecks[k] > 0)
        .mapToDouble(k -> own[k] / bottlenecks[k])
        .max()
        .orElse(1);
  }
}
