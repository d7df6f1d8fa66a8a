package org.dualcell.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Complete factors on the patterns of finite elements. */
class EliminationTest {
  /** Random entries with a dominant diagonal. */
  private static LinearSystem system(int dimension, int steps, int degree, boolean symmetric) {
    Grid grid = new Grid(Boxes.shaken(dimension, steps, 0.2, 1), Tasks.SERIAL);
    SparseMatrix matrix = grid.space(degree).pattern().zeros();
    SplittableRandom random = new SplittableRandom(degree);
    for (int row = 0; row < matrix.rows; row++) {
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        int column = matrix.columns[k];
        matrix.values[k] =
            column == row
                ? matrix.length(row)
                : symmetric && column < row ? matrix.mirrored(row, k) : random.nextDouble(-1, 1);
      }
    }
    return new LinearSystem(
        matrix.start,
        matrix.columns,
        matrix.values,
        symmetric,
        grid.vertexCount,
        Optional.empty(),
        Tasks.SERIAL,
        degree);
  }

  private static void assertSolves(Preconditioner factors, SparseMatrix matrix) {
    double[] truth = new SplittableRandom(3).doubles(matrix.rows).toArray();
    double[] load = new double[matrix.rows];
    matrix.multiply(Tasks.SERIAL, truth, load);
    double[] found = new double[matrix.rows];
    factors.apply(load, found);
    assertThat(found).containsExactly(truth, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "2, 9, 6, true",
    "2, 30, 2, false",
    "3, 12, 1, true",
    "3, 4, 4, true",
    "3, 5, 3, false"
  })
  void factorsSolveTheMatrixAndItsTranspose(
      int dimension, int steps, int degree, boolean symmetric) {
    LinearSystem system = system(dimension, steps, degree, symmetric);
    SparseMatrix matrix = SparseMatrix.of(system);
    SparseLu factors = SparseLu.of(system, Double.POSITIVE_INFINITY);
    assertSolves(factors, matrix);
    SparseMatrix transpose = matrix.transpose(Tasks.SERIAL);
    assertSolves(factors.lentTo(transpose, system.vertices()), transpose);
    assertSolves(factors.lentTo(matrix, system.vertices()), matrix);
  }

  @Test
  void aCubeIsCutByNoMoreThanAPlaneThroughItsMiddle() {
    int steps = 12;
    SparseMatrix graph = SparseMatrix.of(system(3, steps, 1, true));
    int[] start = new int[graph.rows + 1];
    Arrays.setAll(start, row -> graph.start[row] - row);
    int[] neighbours =
        IntStream.range(0, graph.rows)
            .flatMap(
                row ->
                    Arrays.stream(graph.columns, graph.start[row], graph.start[row + 1])
                        .filter(column -> column != row))
            .toArray();
    int[] poor = new int[graph.rows];
    Arrays.fill(poor, Separator.BETWEEN);
    int[] sides = Separator.sides(start, neighbours, poor);
    int[] counts = new int[3];
    for (int row = 0; row < graph.rows; row++) {
      counts[sides[row]]++;
      for (int k = start[row]; k < start[row + 1]; k++) {
        assertThat(sides[row] + sides[neighbours[k]]).isNotEqualTo(1);
      }
    }
    double plane = (steps + 1) * (steps + 1);
    assertThat(Separator.cost(counts[0], counts[1], counts[2]))
        .isLessThan(1.1 * Separator.cost(plane * steps / 2, plane * steps / 2, plane));
  }

  @Test
  void symmetryHalvesTheWorkAndTooMuchIsRefused() {
    LinearSystem system = system(3, 4, 4, false);
    double work = Elimination.of(system, Double.POSITIVE_INFINITY).multiplications;
    assertThat(Elimination.of(system(3, 4, 4, true), Double.POSITIVE_INFINITY).multiplications)
        .isCloseTo(work / 2, within(1.0));
    assertThatThrownBy(() -> Elimination.of(system, 0.9 * work / system.values().length))
        .isInstanceOf(SolverException.class);
  }
}
