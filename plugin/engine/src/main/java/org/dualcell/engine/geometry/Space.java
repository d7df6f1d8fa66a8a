package org.dualcell.engine.geometry;

import org.dualcell.engine.linalg.RowBuilder;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of linear or quadratic functions on a grid. The basis is hierarchical: the hat
 * function of each vertex, and for each edge the product of its ends' hats, times 4. So a linear
 * function's coefficients are the first ones of the same function taken as quadratic.
 */
public final class Space {
  /** The number of unknowns. */
  public final int size;

  /** The number of unknowns in a cell. */
  public final int perCell;

  /** Each cell's unknowns: its corners, then its edges in the order of {@link Simplex#from}. */
  public final int[] unknowns;

  private final Tasks tasks;
  private @Nullable SparseMatrix pattern;

  Space(int size, int perCell, int[] unknowns, Tasks tasks) {
    this.size = size;
    this.perCell = perCell;
    this.unknowns = unknowns;
    this.tasks = tasks;
  }

  /** The pattern whose row for each unknown has the cells that share it. */
  public SparseMatrix cellsAtUnknowns() {
    int[] start = new int[unknowns.length / perCell + 1];
    for (int cell = 0; cell < start.length; cell++) {
      start[cell] = cell * perCell;
    }
    return new SparseMatrix(size, start, unknowns, new double[0]).transpose(tasks);
  }

  /** Which unknowns share a cell. */
  public SparseMatrix pattern() {
    if (pattern == null) {
      SparseMatrix cellsAt = cellsAtUnknowns();
      pattern =
          RowBuilder.pattern(
              tasks,
              size,
              (row, builder) -> {
                for (int k = cellsAt.start[row]; k < cellsAt.start[row + 1]; k++) {
                  int first = cellsAt.columns[k] * perCell;
                  builder.includeAll(unknowns, first, first + perCell);
                }
              });
    }
    return pattern;
  }

  /** Adds an unknown per edge to this linear space, in the order of the edges' higher ends. */
  Space withEdges() {
    SparseMatrix neighbours = pattern();
    int[] firstEdge = new int[size + 1];
    firstEdge[0] = size;
    for (int vertex = 0; vertex < size; vertex++) {
      firstEdge[vertex + 1] =
          firstEdge[vertex] + neighbours.find(vertex, vertex) - neighbours.start[vertex];
    }
    int count = perCell * (perCell + 1) / 2;
    int cells = unknowns.length / perCell;
    int[] extended = new int[cells * count];
    Blocks.forEach(
        tasks,
        cells,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            System.arraycopy(unknowns, cell * perCell, extended, cell * count, perCell);
            for (int edge = 0; edge < count - perCell; edge++) {
              int a = unknowns[cell * perCell + Simplex.from(edge)];
              int b = unknowns[cell * perCell + Simplex.to(edge)];
              int high = Math.max(a, b);
              extended[cell * count + perCell + edge] =
                  firstEdge[high] + neighbours.find(high, Math.min(a, b)) - neighbours.start[high];
            }
          }
        });
    return new Space(firstEdge[size], count, extended, tasks);
  }

  /** Adds a cell's values, which start with those of its corners, to a vector of this space. */
  public void scatter(int cell, double[] local, double[] global) {
    for (int k = 0; k < perCell; k++) {
      global[unknowns[cell * perCell + k]] += local[k];
    }
  }

  /** Shares each unknown's value equally among the cells that have the unknown. */
  public double[] shareAmongCells(double[] values) {
    int[] counts = new int[size];
    for (int unknown : unknowns) {
      counts[unknown]++;
    }
    double[] shares = new double[unknowns.length / perCell];
    Blocks.forEach(
        tasks,
        shares.length,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            for (int k = cell * perCell; k < (cell + 1) * perCell; k++) {
              shares[cell] += values[unknowns[k]] / counts[unknowns[k]];
            }
          }
        });
    return shares;
  }
}
