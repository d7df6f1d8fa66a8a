package org.dualcell.cases.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dualcell.Coefficient;
import org.dualcell.Enclosure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnclosuresTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x*y - u^2 + x^3",
        "exp(-((x-0.3)^2+y^2)/0.01)",
        "if(hypot(x,y) < 0.5, u, -3)",
        "abs(x-u)/(2+y)",
        "max(x, min(y, u))",
        "sin(9*x)*cos(7*u)",
        "tanh(50*(x-y))",
        "sqrt(2+x)*log(3+u)",
        "u/(0.01+x^2)"
      })
  void everyValueOnATriangleLiesWithinItsEnclosure(String text) {
    Coefficient formula = new Formulas().coefficient(text);
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      double[] centre = random.doubles(4, -0.5, 0.5).toArray();
      double size = Math.pow(10, random.nextDouble(-6, -0.3));
      double[][] corners = new double[3][];
      Arrays.setAll(
          corners,
          k -> Arrays.stream(centre).map(at -> at + random.nextDouble(-size, size)).toArray());
      Enclosure known = formula.enclose(corners).orElseThrow();
      double a = random.nextDouble();
      double b = random.nextDouble() * (1 - a);
      double[] at = new double[4];
      Arrays.setAll(at, k -> a * corners[0][k] + b * corners[1][k] + (1 - a - b) * corners[2][k]);
      assertThat(formula.at(at[0], at[1], at[2], at[3]))
          .isBetween(known.low() - 1e-12, known.high() + 1e-12);
    }
  }

  @Test
  void aStripBetweenAllSamplesShowsOnlyWhereItIs() {
    Coefficient strip = new Formulas().coefficient("if(abs(x - 0.437) < 1e-12, 5, 1)");
    assertThat(strip.enclose(new double[][] {{0, 0, 0, 0}, {1, 0, 0, 0}}).orElseThrow().rough())
        .isGreaterThanOrEqualTo(4);
    assertThat(strip.enclose(new double[][] {{0.44, 0, 0, 0}, {1, 0, 0, 0}}).orElseThrow().smooth())
        .isTrue();
  }
}
