package org.dualcell.cases.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.dualcell.Coefficient;
import org.dualcell.Data;
import org.dualcell.Input;
import org.dualcell.Integrand;
import org.junit.jupiter.api.Test;

class DifferentiationTest {
  private static final List<String> FORMS =
      List.of(
          "A + B",
          "A - B",
          "A * B",
          "A / (2 + B^2)",
          "-A",
          "A^3",
          "(1 + A^2)^B",
          "(1 + A^2)^-0.7",
          "sin(A)",
          "cos(A)",
          "tan(tanh(A))",
          "asin(tanh(A)/2)",
          "acos(tanh(A)/2)",
          "atan(A)",
          "atan2(A, 2 + B^2)",
          "sinh(sin(A))",
          "cosh(sin(A))",
          "exp(sin(A))",
          "log(1 + A^2)",
          "log10(1 + A^2)",
          "sqrt(1 + A^2)",
          "abs(A - 0.1)",
          "sign(A - 0.1) * B",
          "floor(A + 0.1) + B",
          "min(A, B + 0.1)",
          "max(A, B + 0.1, x)",
          "hypot(A, B, 1)",
          "if(A < 0.1, B, u^2)",
          "k(sin(A))");

  private final Formulas formulas =
      new Formulas()
          .defineTable(
              "k",
              Data.table("k", new double[] {-2, 0.3, 2}, new double[] {1, 5, 4}),
              new double[] {-2, 0.3, 2});

  private static String formula(Random random, int depth) {
    return depth == 0
        ? List.of("u", "ux", "uy", "x").get(random.nextInt(4))
        : "("
            + FORMS
                .get(random.nextInt(FORMS.size()))
                .replace("A", formula(random, depth - 1))
                .replace("B", formula(random, depth - 1))
            + ")";
  }

  /** The state is u, ux and uy. */
  private static double at(Coefficient function, double[] state) {
    return function.given(
        function.inputs().stream()
            .mapToDouble(input -> state[1 + ((Input.Gradient) input).axis()])
            .toArray(),
        0.7,
        0,
        0,
        state[0]);
  }

  @Test
  void theDerivativesOfRandomFormulasAreTheirDifferences() {
    Random random = new Random(11);
    for (int trial = 0; trial < 300; trial++) {
      String text = formula(random, 1 + trial % 3) + " + u * ux * uy";
      Coefficient function = formulas.coefficient(text);
      double[] state = random.doubles(3, -1, 1).toArray();
      for (int by = 0; by < state.length; by++) {
        double[] above = state.clone();
        double[] below = state.clone();
        above[by] += 1e-6;
        below[by] -= 1e-6;
        double difference = (at(function, above) - at(function, below)) / 2e-6;
        assertThat(
                at(
                    (by == 0
                            ? function.derivative()
                            : function.derivative(new Input.Gradient(by - 1)))
                        .orElseThrow(),
                    state))
            .as(text)
            .isCloseTo(difference, within(1e-6 * (1 + Math.abs(difference))));
      }
    }
  }

  @Test
  void anIntegrandIsDifferentiatedByItsOwnGradient() {
    Integrand rate =
        formulas.integrand("u * ux^2 + uy").derivative(new Input.Gradient(0)).orElseThrow();
    assertThat(rate.at(0, 0, 0, 3, 5, 7, 0)).isEqualTo(30);
  }
}
