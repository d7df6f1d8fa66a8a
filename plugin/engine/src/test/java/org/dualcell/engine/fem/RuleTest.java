package org.dualcell.engine.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleTest {
  private static double factorial(int n) {
    return n <= 1 ? 1 : n * factorial(n - 1);
  }

  @ParameterizedTest
  @CsvSource({"1,2", "2,2", "3,2", "1,5", "2,5", "3,5", "1,19", "2,7", "2,13", "3,9"})
  void integratesEveryMonomialUpToItsDegree(int dimension, int degree) {
    Rule rule = Rule.of(dimension, degree);
    int base = degree + 1;
    for (int code = 0; code < Math.pow(base, dimension + 1); code++) {
      int[] powers = {
        code % base, code / base % base, code / base / base % base, code / base / base / base
      };
      int total = Arrays.stream(powers).sum();
      double sum = 0;
      for (int point = 0; total <= degree && point < rule.size(); point++) {
        double product = rule.weights()[point];
        for (int corner = 0; corner < 4; corner++) {
          product *= Math.pow(rule.points()[4 * point + corner], powers[corner]);
        }
        sum += product;
      }
      if (total <= degree) {
        assertThat(sum)
            .isCloseTo(
                Arrays.stream(powers)
                        .mapToDouble(RuleTest::factorial)
                        .reduce(factorial(dimension), (a, b) -> a * b)
                    / factorial(total + dimension),
                within(1e-15));
      }
    }
  }
}
