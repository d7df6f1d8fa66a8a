package org.dualcell.engine.goal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class PropagationTest {

  private static double bar(ToDoubleFunction<double[]> function, double[] centre, double[] radii) {
    Propagation spread = Propagation.of(function, centre, radii);
    double bar = spread.finite() ? spread.joint() : Double.POSITIVE_INFINITY;
    for (int k = 0; k < radii.length; k++) {
      bar += spread.steepest()[k] * radii[k];
    }
    return bar;
  }

  @Test
  void theBarHoldsWhereverTheTruthLiesInItsBox() {
    Random random = new Random(1);
    ToDoubleFunction<double[]> function = x -> x[0] * x[1] / (3 + x[2]) + Math.max(x[0], x[2]);
    for (int trial = 0; trial < 200; trial++) {
      double[] centre = random.doubles(3, -1, 1).toArray();
      double[] radii = random.doubles(3).toArray();
      double[] truth = centre.clone();
      for (int k = 0; k < 3; k++) {
        truth[k] += radii[k] * random.nextDouble(-1, 1);
      }
      assertThat(Math.abs(function.applyAsDouble(truth) - function.applyAsDouble(centre)))
          .isLessThanOrEqualTo(bar(function, centre, radii));
    }
  }

  @Test
  void aPoleBetweenTheSamplesIsFound() {
    assertThat(new Random(2).doubles(100, -1, 1))
        .allSatisfy(
            centre ->
                assertThat(bar(x -> 1 / x[0], new double[] {centre}, new double[] {1}))
                    .isGreaterThan(1e8));
  }
}
