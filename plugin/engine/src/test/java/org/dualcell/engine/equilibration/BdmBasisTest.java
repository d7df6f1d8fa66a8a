package org.dualcell.engine.equilibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.engine.fem.DubinerBasis;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BdmBasisTest {
  @ParameterizedTest
  @CsvSource({"1, 8", "2, 8", "3, 6"})
  void dubinersPolynomialsAreOrthonormal(int dimension, int degree) {
    DubinerBasis basis = new DubinerBasis(dimension, degree);
    Rule rule = Rule.of(dimension, 2 * degree);
    double[] means = new double[basis.size * basis.size];
    for (int point = 0; point < rule.size(); point++) {
      double[] values = basis.at(rule.points(), 4 * point, new int[] {0, 1, 2, 3});
      for (int k = 0; k < means.length; k++) {
        means[k] += rule.weights()[point] * values[k / basis.size] * values[k % basis.size];
      }
    }
    for (int k = 0; k < means.length; k++) {
      assertThat(means[k]).isCloseTo(k / basis.size == k % basis.size ? 1 : 0, within(1e-12));
    }
  }

  /** The divergence by differences of the flux has the moments that its modes say. */
  @ParameterizedTest
  @CsvSource({"2, 1", "2, 8", "3, 1", "3, 2", "3, 6"})
  void modesAreTheMomentsOfTheDivergenceAndOfTheOutflow(int dimension, int degree) {
    BdmBasis basis = BdmBasis.of(dimension, degree);
    double[] modes = new Random(degree).doubles(basis.size, -1, 1).toArray();
    double[] opposite = new double[basis.size];
    basis.subtract(modes, opposite);
    for (int mode = basis.firstDivergence; mode < basis.size; mode++) {
      assertThat(basis.mode(mode, opposite)).isCloseTo(-modes[mode], within(1e-11));
    }
    DubinerBasis scalars = new DubinerBasis(dimension, degree);
    int[] corners = {0, 1, 2, 3};
    Rule rule = Rule.of(dimension, 2 * degree);
    double[] moments = new double[basis.divergences];
    for (int point = 0; point < rule.size(); point++) {
      double divergence = 0;
      for (int k = 0; k < 2 * dimension; k++) {
        double step = k % 2 == 0 ? 1e-5 : -1e-5;
        double[] lambda = Arrays.copyOfRange(rule.points(), 4 * point, 4 * point + 4);
        lambda[0] -= step;
        lambda[1 + k / 2] += step;
        double[] component = Arrays.copyOfRange(opposite, k / 2 * basis.scalars, basis.size);
        divergence -=
            Vectors.dot(scalars.at(lambda, 0, corners), component, 0, basis.scalars) / (2 * step);
      }
      Dense.subtract(
          moments,
          -rule.weights()[point] * divergence,
          scalars.at(rule.points(), 4 * point, corners));
    }
    double outflow =
        IntStream.rangeClosed(0, dimension)
            .mapToDouble(side -> modes[basis.firstSide + side * basis.perSide])
            .sum();
    for (int k = 0; k < moments.length; k++) {
      assertThat(moments[k])
          .isCloseTo(k == 0 ? outflow : modes[basis.firstDivergence + k - 1], within(1e-5));
    }
  }
}
