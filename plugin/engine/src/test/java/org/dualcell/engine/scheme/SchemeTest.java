package org.dualcell.engine.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dualcell.Balance;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Problem;
import org.dualcell.Setting;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Exact;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemeTest {
  private static double order(int dimension, double shake, Volumes volumes, Equation equation) {
    Field u = Exact.bump(dimension);
    Problem problem = Problem.of(Exact.solvedBy(equation, u, dimension));
    return Exact.order(
        dimension == 2 ? 16 : 8,
        n ->
            Exact.error(
                Exact.study(Boxes.shaken(dimension, n, shake, 7), problem)
                    .with(Setting.VOLUMES, volumes)
                    .start()
                    .solve(),
                u));
  }

  @ParameterizedTest
  @CsvSource({
    "2,0,VORONOI",
    "2,0,DONALD",
    "2,0.15,VORONOI",
    "2,0.15,DONALD",
    "3,0,VORONOI",
    "3,0,DONALD",
    "3,0.1,VORONOI",
    "3,0.1,DONALD"
  })
  void convergesAtSecondOrderWithMildConvection(int dimension, double shake, Volumes volumes) {
    Equation equation =
        Equation.create()
            .diffusion((x, y, z) -> 1 + x * y)
            .velocity(Exact.wind(dimension, 3))
            .reaction((x, y, z) -> 1 + x);
    assertThat(order(dimension, shake, volumes, equation)).isBetween(1.75, 2.3);
  }

  @ParameterizedTest
  @CsvSource({"2,VORONOI", "2,DONALD", "3,VORONOI", "3,DONALD"})
  void keepsTheCrossTermsOfATensorOnRightAngledCells(int dimension, Volumes volumes) {
    Equation equation =
        Equation.create()
            .velocity(Exact.wind(dimension, 1))
            .diffusion(
                dimension == 2
                    ? new double[] {2, 1, 1, 1.5}
                    : new double[] {2, 1, 0.3, 1, 1.5, -0.4, 0.3, -0.4, 1});
    assertThat(order(dimension, 0, volumes, equation)).isBetween(1.75, 2.3);
  }

  @Test
  void exponentialUpwindingIsExactForALayerInOneDimension() {
    Field layer = (x, y, z) -> Math.expm1(40 * x) / Math.expm1(40);
    Problem problem =
        Problem.of(Equation.create().velocity(40, 0))
            .boundary(Problem.DEFAULT, Condition.value(layer));
    assertThat(Exact.error(Exact.study(Boxes.regular(2, 8), problem).start().solve(), layer))
        .isLessThan(1e-12);
  }

  @Property(tries = 16, seed = "2")
  void fluxesBalance(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll boolean voronoi,
      @ForAll boolean conservative) {
    Problem problem =
        Problem.of(
                Equation.create()
                    .diffusion((x, y, z) -> 0.1 + x)
                    .velocity(Exact.wind(dimension, 2))
                    .reaction(1)
                    .source(3))
            .boundary("left", Condition.value(1))
            .boundary("top", Condition.transfer(2, 5))
            .boundary(Problem.DEFAULT, Condition.flux(0.25));
    Balance balance =
        Exact.solve(
                Exact.study(Boxes.shaken(dimension, 4, 0.1, seed), problem)
                    .with(Setting.VOLUMES, voronoi ? Volumes.VORONOI : Volumes.DONALD)
                    .with(Setting.CONSERVATIVE, conservative))
            .balance();
    List<Balance.Through> sides =
        balance.boundaries().stream().filter(side -> !side.part().equals(Problem.DEFAULT)).toList();
    assertThat(balance.source()).isCloseTo(3, within(1e-12));
    assertThat(balance.imbalance()).isCloseTo(0, within(1e-9));
    assertThat(sides.stream().mapToDouble(Balance.Through::flux).sum())
        .isCloseTo(balance.flux(), within(1e-12));
    assertThat(sides.stream().mapToDouble(Balance.Through::carried).sum())
        .isCloseTo(balance.convection(), within(1e-9));
    assertThat(sides.get(1).flux()).isCloseTo(0.25, within(1e-12));
  }
}
