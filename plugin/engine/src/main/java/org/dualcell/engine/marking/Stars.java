package org.dualcell.engine.marking;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dualcell.Mesh;
import org.dualcell.engine.fem.Space;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.shape.Point;
import org.dualcell.spi.Tasks;

/** The cells around a mesh's vertices. */
final class Stars {
  private final Mesh mesh;
  private final SparseMatrix cellsAt;

  Stars(Mesh mesh) {
    this.mesh = mesh;
    cellsAt = Space.cellsAt(mesh.vertexCount(), mesh.cells(), mesh.dimension() + 1, Tasks.SERIAL);
  }

  IntStream at(int vertex) {
    return Arrays.stream(cellsAt.columns, cellsAt.start[vertex], cellsAt.start[vertex + 1]);
  }

  /** The sum of some values over the cells at a vertex. */
  double sum(double[] values, int vertex) {
    double sum = 0;
    for (int k = cellsAt.start[vertex]; k < cellsAt.start[vertex + 1]; k++) {
      sum += values[cellsAt.columns[k]];
    }
    return sum;
  }

  /** The vertices at which the mean of such values is greater than at all neighbours. */
  IntStream peaks(double[] values) {
    double[] means = new double[mesh.vertexCount()];
    Arrays.setAll(
        means, vertex -> sum(values, vertex) / (cellsAt.start[vertex + 1] - cellsAt.start[vertex]));
    boolean[] beaten = new boolean[means.length];
    int[] cells = mesh.cells();
    int corners = mesh.dimension() + 1;
    for (int k = 0; k < cells.length; k++) {
      for (int other = k - k % corners; other < k - k % corners + corners; other++) {
        beaten[cells[k]] |= other != k && means[cells[other]] >= means[cells[k]];
      }
    }
    return IntStream.range(0, means.length).filter(vertex -> !beaten[vertex]);
  }

  IntStream verticesOf(int cell) {
    return IntStream.rangeClosed(0, mesh.dimension()).map(corner -> mesh.vertex(cell, corner));
  }

  /** The cells that have all of a simplex' vertices. */
  int[] having(List<Integer> simplex) {
    return at(simplex.get(0))
        .filter(cell -> verticesOf(cell).filter(simplex::contains).count() == simplex.size())
        .toArray();
  }

  /** Those that have any. */
  int[] touching(List<Integer> simplex) {
    return simplex.stream().flatMapToInt(this::at).distinct().toArray();
  }

  /** The cells that touch some others, but none of some vertices. */
  int[] ring(int[] inner, Set<Integer> avoided) {
    return Arrays.stream(inner)
        .flatMap(this::verticesOf)
        .distinct()
        .flatMap(this::at)
        .distinct()
        .filter(cell -> verticesOf(cell).noneMatch(avoided::contains))
        .toArray();
  }

  /** How far the cells at a vertex go. */
  double reach(int vertex) {
    Point place = Point.of(mesh, vertex);
    return at(vertex)
        .flatMap(this::verticesOf)
        .mapToDouble(other -> place.distance(Point.of(mesh, other)))
        .max()
        .orElseThrow();
  }
}
