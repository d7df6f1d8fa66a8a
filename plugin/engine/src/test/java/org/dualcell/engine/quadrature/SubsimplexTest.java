package org.dualcell.engine.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.dualcell.engine.fem.Rule;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts that tile a simplex integrate a polynomial as the whole does. */
class SubsimplexTest {
  private static double integral(int dimension, List<Subsimplex> parts, double[] slopes) {
    double sum = 0;
    for (Subsimplex part : parts) {
      Rule rule = Rule.high(dimension).on(part.corners(), part.share());
      for (int point = 0; point < rule.size(); point++) {
        double linear = 0;
        for (int k = 0; k < 4; k++) {
          linear += slopes[k] * rule.points()[4 * point + k];
        }
        sum += rule.weights()[point] * Math.pow(linear, 4);
      }
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void slabsAlongEveryFaceAndHalvesTile(int dimension) {
    SplittableRandom random = new SplittableRandom(dimension);
    Subsimplex whole = new Subsimplex(Rule.cornersWithout(dimension, -1), 3);
    for (int face = 1; face < whole.whole(); face++) {
      double[] slopes = random.doubles(4, -1, 2).toArray();
      double[] depths =
          DoubleStream.concat(DoubleStream.of(0, 1e-8, 1), random.doubles(3)).sorted().toArray();
      double exact = integral(dimension, List.of(whole), slopes);
      assertThat(integral(dimension, whole.towards(face, depths), slopes))
          .isCloseTo(exact, withinPercentage(1e-10));
      assertThat(
              integral(
                  dimension, List.of(whole.half(0, dimension), whole.half(dimension, 0)), slopes))
          .isCloseTo(exact, withinPercentage(1e-10));
    }
  }
}
