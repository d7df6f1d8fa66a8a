package org.dualcell.engine.fem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.dualcell.engine.linalg.RowBuilder;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of the continuous functions of a degree on a grid. The {@link Basis} is hierarchical
 * and unknowns are numbered by degree. So a function's coefficients are the first ones of the same
 * function in any higher space.
 */
public final class Space {
  /** The degree of the polynomials. */
  public final int degree;

  /** The number of unknowns. */
  public final int size;

  /** The number of unknowns in a cell. */
  public final int perCell;

  /** Each cell's unknowns, in the order of its basis. */
  public final int[] unknowns;

  private final Tasks tasks;
  private @Nullable SparseMatrix pattern;

  /** The number of unknowns up to each degree. */
  private final int[] sizes;

  Space(int[] sizes, int perCell, int[] unknowns, Tasks tasks) {
    this.sizes = sizes;
    degree = sizes.length - 1;
    size = sizes[degree];
    this.perCell = perCell;
    this.unknowns = unknowns;
    this.tasks = tasks;
  }

  /** The pattern whose row for each unknown has the cells that share it. */
  public SparseMatrix cellsAtUnknowns() {
    return cellsAt(size, unknowns, perCell, tasks);
  }

  /** For each of so many items, the cells that list it; each cell lists the same number. */
  public static SparseMatrix cellsAt(int items, int[] listed, int perCell, Tasks tasks) {
    int[] start = new int[listed.length / perCell + 1];
    Arrays.setAll(start, cell -> cell * perCell);
    return new SparseMatrix(items, start, listed, new double[0]).transpose(tasks);
  }

  /** Which unknowns share a cell. */
  public SparseMatrix pattern() {
    if (pattern == null) {
      SparseMatrix cellsAt = cellsAtUnknowns();
      int[] leaders = degree > 2 ? leaders(cellsAt) : new int[0];
      SparseMatrix led =
          RowBuilder.pattern(
              tasks,
              size,
              (row, builder) -> {
                boolean leads = leaders.length == 0 || leaders[row] == row;
                for (int k = cellsAt.start[row]; leads && k < cellsAt.start[row + 1]; k++) {
                  int first = cellsAt.columns[k] * perCell;
                  builder.includeAll(unknowns, first, first + perCell);
                }
              });
      pattern = leaders.length == 0 ? led : led.rows(leaders, tasks);
    }
    return pattern;
  }

  /** For each unknown, the first that has the same cells, and so the same row of the pattern. */
  private int[] leaders(SparseMatrix cellsAt) {
    int[] leaders = new int[size];
    Blocks.forEach(
        tasks,
        size,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int k = cellsAt.columns[cellsAt.start[row]] * perCell;
            while (!cellsAt.alike(row, unknowns[k])) {
              k++;
            }
            leaders[row] = unknowns[k];
          }
        });
    return leaders;
  }

  /** The same where the cells in each pair of a list are coupled too. */
  public SparseMatrix pattern(int[] pairs) {
    SparseMatrix own = pattern();
    if (pairs.length == 0) {
      return own;
    }
    Map<Integer, Set<Integer>> linked = new HashMap<>();
    for (int k = 0; k < pairs.length * perCell; k++) {
      linked
          .computeIfAbsent(
              unknowns[pairs[k / perCell] * perCell + k % perCell], unknown -> new HashSet<>())
          .add(pairs[(k / perCell) ^ 1]);
    }
    return RowBuilder.pattern(
        tasks,
        size,
        (row, builder) -> {
          builder.includeAll(own.columns, own.start[row], own.start[row + 1]);
          linked
              .getOrDefault(row, Set.of())
              .forEach(cell -> builder.includeAll(unknowns, cell * perCell, (cell + 1) * perCell));
        });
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
    return new Space(new int[] {0, size, firstEdge[size]}, count, extended, tasks);
  }

  /** The space of a higher degree, from this quadratic one. */
  Space raised(Grid grid, int higher) {
    int[] faces = grid.dimension < 3 ? new int[0] : faceNumbers(grid);
    int faceCount =
        grid.dimension == 2 ? grid.cellCount : Arrays.stream(faces).max().orElse(-1) + 1;
    int edgeCount = size - sizes[1];
    int[] starts = Arrays.copyOf(sizes, higher + 1);
    for (int own = 3; own <= higher; own++) {
      starts[own] =
          Math.toIntExact(
              (long) starts[own - 1]
                  + edgeCount
                  + (own - 2L) * faceCount
                  + (grid.dimension == 3 ? (long) inside(own) * grid.cellCount : 0));
    }
    int count = Basis.size(grid.dimension, higher);
    int[] extended = new int[Math.multiplyExact(grid.cellCount, count)];
    for (int cell = 0; cell < grid.cellCount; cell++) {
      System.arraycopy(unknowns, cell * perCell, extended, cell * count, perCell);
      Basis basis = Basis.of(grid.dimension, higher, grid.cells, cell * grid.corners);
      for (int k = perCell; k < count; k++) {
        Basis.Member member = basis.members[k];
        int own = member.degree();
        int support = member.support();
        int place =
            switch (Integer.bitCount(support)) {
              case 2 ->
                  unknowns[cell * perCell + grid.corners + Simplex.edgeOf(support)] - sizes[1];
              case 3 ->
                  edgeCount
                      + (own - 2)
                          * (grid.dimension == 2
                              ? cell
                              : faces[4 * cell + Integer.numberOfTrailingZeros(~support)]);
              default -> edgeCount + (own - 2) * faceCount + inside(own) * cell;
            };
        extended[cell * count + k] = starts[own - 1] + place + member.index();
      }
    }
    return new Space(starts, count, extended, tasks);
  }

  /** The number of functions of exactly one degree inside a tetrahedron. */
  private static int inside(int degree) {
    return (degree - 2) * (degree - 3) / 2;
  }

  /** The number of the triangle opposite each corner of each tetrahedron. */
  private static int[] faceNumbers(Grid grid) {
    int[] numbers = new int[grid.cells.length];
    for (int side = 0, next = 0; side < numbers.length; side++) {
      int twin = grid.twin(side);
      numbers[side] = twin < 0 || twin > side ? next++ : numbers[twin];
    }
    return numbers;
  }

  /** The number of vertices, whose unknowns come first. */
  public int vertices() {
    return sizes[1];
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

  /** The number of unknowns up to a degree; they come first. */
  public int size(int upTo) {
    return sizes[upTo];
  }

  /** By unknown, one over the number of cells that have it. */
  public double[] shares() {
    double[] shares = new double[size];
    Arrays.stream(unknowns).forEach(unknown -> shares[unknown]++);
    Arrays.setAll(shares, unknown -> 1 / shares[unknown]);
    return shares;
  }
}
