package org.dualcell.engine.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradedRuleTest {
  /**
   * By the divergence theorem, the integral of (x - pole) / r^d over a cell is that of a bounded
   * flux over its sides.
   */
  @ParameterizedTest
  @CsvSource({
    "2, 0.3, 0.2",
    "2, 0, 0.4",
    "2, 0, 0",
    "2, -0.001, 0.5",
    "3, 0.3, 0.2",
    "3, 0, 0",
    "3, -0.01, 0.3"
  })
  void thePotentialOfACellAgreesWithTheFluxThroughItsSides(
      int dimension, double first, double second) {
    Grid grid = new Grid(Boxes.regular(dimension, 1), Tasks.SERIAL);
    Simplex cell = new Simplex(grid);
    cell.load(0);
    double third = dimension == 3 ? 0.25 : 0;
    double[] pole = {1 - first - second - third, first, second, third};
    // div((x - pole) / r) = (d - 1) / r, and (x - pole).n is the pole's depth below each side.
    double inside = (dimension - 1) * cell.measure * meanInverse(cell, -1, pole);
    double through = 0;
    for (int side = 0; side <= dimension; side++) {
      through +=
          pole[side] == 0
              ? 0
              : dimension * cell.measure * pole[side] * meanInverse(cell, side, pole);
    }
    assertThat(inside).isCloseTo(through, within(1e-8));
  }

  private static double meanInverse(Simplex cell, int opposite, double[] pole) {
    int[] corners = IntStream.range(0, cell.corners).filter(corner -> corner != opposite).toArray();
    Rule rule =
        GradedRule.about(cell, opposite, List.<double[]>of(pole), 11)
            .orElse(Rule.onCorners(11, corners));
    return IntStream.range(0, rule.size())
        .mapToDouble(
            point ->
                rule.weights()[point]
                    / Math.sqrt(cell.squaredDistance(rule.points(), point, pole, 0)))
        .sum();
  }
}
