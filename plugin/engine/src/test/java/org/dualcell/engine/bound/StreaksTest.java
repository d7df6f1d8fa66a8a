package org.dualcell.engine.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Equation;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Study;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Levels;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.Grid;
import org.junit.jupiter.api.Test;

class StreaksTest {
  private static final int STEPS = 10;

  /** How much of an error made at the inlet is left at the outlet, with the columns at some x. */
  private static double left(DoubleUnaryOperator place) {
    Mesh box = Boxes.regular(2, STEPS);
    double[] coordinates = box.coordinates();
    Arrays.setAll(
        coordinates, k -> k % 2 == 0 ? place.applyAsDouble(coordinates[k]) : coordinates[k]);
    ReferenceSolution reference =
        Levels.reference(
            Levels.model(
                Study.of(
                    Mesh.of(2, coordinates, box.cells()),
                    Problem.of(Equation.create().diffusion(1e-5).velocity(1, 0).source(1)))),
            Goal.integral(Integrand.solution()));
    Grid grid = reference.form().model.grid;
    double[] sources = new double[grid.cellCount];
    sources[grid.ownCell[grid.mesh.locate(0.03, 0.55)]] = 1;
    Streaks streaks =
        new Streaks(
            grid,
            new CellFlows(reference.form(), reference.improved()),
            new ResidualWeights(reference.form(), reference.improved()),
            sources,
            1);
    return IntStream.range(0, grid.mesh.boundaryFacetCount())
        .filter(
            facet ->
                List.of(0, 1).stream()
                    .allMatch(k -> grid.coordinate(grid.facetVertex(facet, k), 0) == 1))
        .mapToDouble(facet -> streaks.carried[grid.facetCell(facet)])
        .sum();
  }

  /** Diffusion spreads a streak by 0.003 on the way, and it is 0.1 wide. */
  @Test
  void aStreakPassesThinCellsAsItDoesOthers() {
    double plain = left(x -> x);
    assertThat(plain).isBetween(0.7, 1.0);
    assertThat(left(x -> Math.round(STEPS * x) == 5 ? 0.4 + 1e-7 : x) / plain).isBetween(0.9, 1.1);
  }
}
