package org.dualcell.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.Random;
import org.dualcell.SolverException;
import org.dualcell.spi.LinearSolver;
import org.dualcell.spi.LinearSystem;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolversTest {
  /** Upwind differences on an n by n lattice, for a flow that turns about the centre. */
  private static SparseMatrix lattice(int n, double spin) {
    return RowBuilder.build(
        Tasks.SERIAL,
        n * n,
        n * n,
        (row, builder) -> {
          int i = row % n;
          int j = row / n;
          for (int[] step : new int[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
            double coupling =
                1 + Math.max(0, spin * (step[0] * (j - n / 2.0) - step[1] * (i - n / 2.0)));
            builder.add(row, coupling);
            if (Math.min(i + step[0], j + step[1]) >= 0 && Math.max(i + step[0], j + step[1]) < n) {
              builder.add(row + step[0] + n * step[1], -coupling);
            }
          }
        });
  }

  private static int iterations(LinearSolver solver, SparseMatrix matrix, boolean symmetric) {
    return solved(solver, matrix, symmetric, Optional.empty()).iterations();
  }

  private static PreconditionerFallback solved(
      LinearSolver solver,
      SparseMatrix matrix,
      boolean symmetric,
      Optional<LinearSolver.Prepared> earlier) {
    double[] exact = new Random(1).doubles(matrix.rows).toArray();
    double[] right = new double[matrix.rows];
    matrix.multiply(Tasks.SERIAL, exact, right);
    double[] x = new double[matrix.rows];
    PreconditionerFallback fallback =
        (PreconditionerFallback)
            solver.prepare(
                new LinearSystem(
                    matrix.start,
                    matrix.columns,
                    matrix.values,
                    symmetric,
                    matrix.rows,
                    earlier,
                    Tasks.SERIAL));
    fallback.solve(right, x, 1e-10);
    Vectors.combine(Tasks.SERIAL, 1, x, -1, exact);
    assertThat(Vectors.largest(x)).isLessThan(1e-7);
    return fallback;
  }

  @Test
  void transposedFactorsAreTheAdjointOfTheFactors() {
    SparseMatrix matrix = lattice(40, 1);
    IncompleteLu factors =
        new IncompleteLu(
            matrix,
            new Downwind(matrix, matrix.rows, Tasks.SERIAL).order(),
            matrix.rows,
            new IncompleteLu.Sparsity(0.01, 2, 0),
            Tasks.SERIAL);
    double[] a = new Random(1).doubles(matrix.rows).toArray();
    double[] b = new Random(2).doubles(matrix.rows).toArray();
    double[] fromA = new double[matrix.rows];
    double[] fromB = new double[matrix.rows];
    factors.apply(a, fromA);
    factors.applyTransposed(b, fromB);
    assertThat(Vectors.dot(Tasks.SERIAL, fromA, b) / Vectors.dot(Tasks.SERIAL, a, fromB))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void factorsAreLentToTheTransposeButNotToAnotherFlow() {
    SparseMatrix matrix = lattice(120, 1);
    SparseMatrix transpose = matrix.transpose(Tasks.SERIAL);
    PreconditionerFallback first = solved(new AutoSolver(), matrix, false, Optional.empty());
    FlowCycle cycle = (FlowCycle) first.current().orElseThrow();
    assertThat(cycle.lentTo(transpose)).isPresent();
    assertThat(cycle.lentTo(lattice(120, 3))).isEmpty();
    assertThat(solved(new AutoSolver(), transpose, false, Optional.of(first)).iterations())
        .isLessThanOrEqualTo(first.iterations() + 5);
  }

  @Test
  void multigridIterationsDoNotGrowUpTo200000Unknowns() {
    int few = iterations(new AutoSolver(), lattice(45, 0), true);
    assertThat(iterations(new AutoSolver(), lattice(450, 0), true)).isLessThanOrEqualTo(few + 4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 1e6})
  void circlingFlowIsSolvedBothWays(double spin) {
    assertThat(iterations(new AutoSolver(), lattice(120, spin), false)).isLessThan(60);
    assertThat(iterations(new DirectSolver(), lattice(120, spin), false)).isLessThanOrEqualTo(3);
  }

  @Test
  void aSystemWithoutASolutionFailsAndSaysSo() {
    LinearSystem singular =
        new LinearSystem(
            new int[] {0, 2, 4},
            new int[] {0, 1, 0, 1},
            new double[] {1, -1, -1, 1},
            true,
            2,
            Optional.empty(),
            Tasks.SERIAL);
    assertThatThrownBy(
            () ->
                new AutoSolver().prepare(singular).solve(new double[] {1, 1}, new double[2], 1e-10))
        .isInstanceOf(SolverException.class)
        .hasMessageContaining("singular");
  }
}
