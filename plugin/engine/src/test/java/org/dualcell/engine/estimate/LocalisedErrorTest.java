package org.dualcell.engine.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Goal;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.engine.bound.Contribution;
import org.dualcell.engine.bound.Uncertainty;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.dwr.ErrorShape;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.api.Test;

class LocalisedErrorTest {
  private static LocalisedError quantity(double value, double error, UncertaintyPart part) {
    return new LocalisedError(
        value,
        new double[] {Math.abs(error), 0},
        new double[] {error, 0},
        new double[2],
        new double[0],
        new double[2],
        new double[0],
        new double[3],
        Uncertainty.NONE.plus(List.of(Contribution.of(part, 1e-3))),
        value,
        value,
        Optional.empty(),
        () -> new ErrorShape(2, 0));
  }

  @Test
  void aRatioIsCorrectedInFullAndWeighsEachUncertaintyByItsSlope() {
    Goal ratio =
        new Goal() {
          @Override
          public List<Quantity> quantities() {
            return List.of(Goal.flux("left"), Goal.flux("right"));
          }

          @Override
          public double combine(double[] values) {
            return values[0] / values[1];
          }
        };
    LocalisedError combined =
        LocalisedError.combine(
            new Study.Target("j", ratio, Tolerance.NONE),
            List.of(
                quantity(6, 0.1, UncertaintyPart.SHAPE),
                quantity(2, -0.05, UncertaintyPart.QUADRATURE)),
            Tasks.SERIAL);
    assertThat(combined.value() + combined.error()).isCloseTo(6.1 / 1.95, within(1e-14));
    assertThat(combined.uncertainty().get(UncertaintyPart.SHAPE))
        .isCloseTo(1e-3 / 1.95, withinPercentage(0.1));
    assertThat(combined.uncertainty().get(UncertaintyPart.QUADRATURE))
        .isCloseTo(1e-3 * 6.1 / (1.95 * 1.95), withinPercentage(0.1));
  }

  @Test
  void anUpstreamErrorJoinsTheModelErrorAndItsUncertaintyAdds() {
    LocalisedError chained =
        LocalisedError.sum(
            List.of(
                quantity(0, -0.05, UncertaintyPart.SHAPE), quantity(6, 0.1, UncertaintyPart.SHAPE)),
            1,
            place -> place == 0,
            List.of(new Contribution(UncertaintyPart.COUPLING, new double[] {0, 0.01}, 0.01)),
            Tasks.SERIAL);
    assertThat(chained.model()).containsExactly(-0.05, 0);
    assertThat(chained.shares()).containsExactly(-0.05, 0.1);
    assertThat(chained.absolute()).containsExactly(new double[] {0.15, 0.01}, within(1e-15));
    assertThat(chained.uncertainty().byName())
        .containsExactly(Map.entry("coupling", 0.02), Map.entry("shape", 2e-3));
  }
}
