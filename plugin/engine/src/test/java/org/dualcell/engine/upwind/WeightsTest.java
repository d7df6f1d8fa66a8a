package org.dualcell.engine.upwind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.dualcell.Services;
import org.dualcell.spi.UpwindWeight;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightsTest {
  static List<UpwindWeight> weights() {
    return Services.load().all(UpwindWeight.class);
  }

  @Test
  void thereAreThePapersSeven() {
    assertThat(weights())
        .extracting(UpwindWeight::id)
        .containsExactly("exponential", "full", "ikeda", "linear", "mccartin", "samarskii", "step");
  }

  @ParameterizedTest
  @MethodSource("weights")
  void hasThePapersProperties(UpwindWeight r) {
    double step = 1.0 / 1024;
    double steepest = 0;
    for (double z = -60; z < 60; z += step) {
      assertThat(r.weight(z + step)).as("P1").isGreaterThanOrEqualTo(r.weight(z));
      assertThat(1 + z * r.weight(z)).as("P3").isGreaterThanOrEqualTo(-1e-14);
      assertThat(Math.abs((1 - r.weight(z) - r.weight(-z)) * z)).as("P4").isLessThan(1e-13);
      assertThat((r.weight(z) - 0.5) * z).as("P5").isGreaterThanOrEqualTo(0);
      assertThat(1 - (1 - r.weight(z)) * z).as("P7").isGreaterThanOrEqualTo(-1e-13);
      steepest =
          Math.max(steepest, Math.abs((z + step) * r.weight(z + step) - z * r.weight(z)) / step);
    }
    assertThat(steepest < 2).as("P6").isEqualTo(!r.id().equals("step"));
    for (double far : new double[] {1e12, Double.MAX_VALUE, Double.POSITIVE_INFINITY}) {
      assertThat(r.weight(-far)).as("P2").isCloseTo(0, within(1e-11));
      assertThat(r.weight(far)).as("P2").isCloseTo(1, within(1e-11));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-6, 0.01, 0.199, 0.201, 1, 20, 46})
  void theExponentialWeightLosesNoDigits(double z) {
    MathContext digits = new MathContext(80);
    BigDecimal term = BigDecimal.ONE;
    BigDecimal growth = BigDecimal.ZERO;
    for (int k = 1; k < 300; k++) {
      term = term.multiply(new BigDecimal(z)).divide(BigDecimal.valueOf(k), digits);
      growth = growth.add(term, digits);
    }
    double exact =
        BigDecimal.ONE
            .divide(new BigDecimal(z), digits)
            .subtract(BigDecimal.ONE.divide(growth, digits))
            .doubleValue();
    assertThat(new UpwindWeights.Exponential().weight(-z)).isCloseTo(exact, within(1e-14 * exact));
  }

  @Test
  void widthsAreCheckedAgainstThePapersRanges() {
    assertThat(new UpwindWeights.Linear().withWidth(8).weight(4)).isEqualTo(0.75);
    assertThatThrownBy(() -> new UpwindWeights.Linear().withWidth(9))
        .hasMessageContaining("at most 8");
    assertThatThrownBy(() -> new UpwindWeights.Step().withWidth(3)).hasMessageContaining("0 to 2");
    assertThatThrownBy(() -> new UpwindWeights.Full().withWidth(1))
        .hasMessageContaining("has no width");
  }
}
