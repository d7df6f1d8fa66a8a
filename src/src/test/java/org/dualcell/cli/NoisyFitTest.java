package org.dualcell.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.Condition;
import org.dualcell.Domain;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Input;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Services;
import org.dualcell.Setting;
import org.dualcell.Study;
import org.dualcell.Tolerance;
import org.dualcell.cases.fit.Fit;
import org.dualcell.cases.fit.FitParameter;
import org.dualcell.cases.fit.FitResult;
import org.dualcell.cases.fit.Observation;
import org.junit.jupiter.api.Test;

/** Fits in Java, to a fin with u = a sinh(m (1 - x)) / sinh(m) and noise. */
class NoisyFitTest {
  private static final double NOISE = 0.01;

  private static final Study FIN =
      Study.of(
              Domain.of(List.of(), new double[] {0, 1}),
              Problem.of(Equation.create().reaction(Field.of(new Input.Parameter("c"))))
                  .boundary("xmin", Condition.value(Field.of(new Input.Parameter("a"))))
                  .boundary("xmax", Condition.value(0)))
          .with(Setting.SERVICES, Services.load())
          .parameter("c", 90)
          .parameter("a", 0.2);

  private static double exact(double c, double a, double x) {
    return a * Math.sinh(Math.sqrt(c) * (1 - x)) / Math.sinh(Math.sqrt(c));
  }

  private static List<Observation> data(long seed, double stated) {
    Random random = new Random(seed);
    return IntStream.range(0, 20)
        .mapToObj(
            k ->
                new Observation(
                    "" + k,
                    Goal.point(k / 20.0),
                    exact(9, 2, k / 20.0) + NOISE * random.nextGaussian(),
                    stated))
        .toList();
  }

  private static FitResult fit(List<Observation> data, Tolerance tolerance) {
    FitResult result =
        Fit.of(FIN)
            .fitting(FitParameter.named("c").onLogScale().within(tolerance))
            .fitting(FitParameter.named("a"))
            .observing(data)
            .solve();
    assertThat(result.status()).as(result.message()).isEqualTo(Result.Status.CONVERGED);
    return result;
  }

  @Test
  void theTruthLiesWithinTwoDeviationsAsOftenAsItShould() {
    List<FitResult> all =
        IntStream.range(0, 200)
            .mapToObj(seed -> fit(data(1000003L * seed, NOISE), Tolerance.NONE))
            .toList();
    Map.of("c", 9, "a", 2)
        .forEach(
            (name, truth) ->
                assertThat(
                        all.stream()
                            .map(result -> result.parameter(name))
                            .filter(own -> Math.abs(own.value() - truth) <= 2 * own.deviation()))
                    .hasSizeBetween(184, 196));
  }

  @Test
  void theUncertaintyHoldsTheClosedFormsOwnBestFit() {
    List<Observation> data = data(5, NOISE);
    // For each c the best a is a quotient, and the cost's slope in c changes sign once.
    DoubleUnaryOperator slope =
        c -> {
          double a =
              data.stream()
                      .mapToDouble(own -> own.measured() * exact(c, 1, own.place().get(0)))
                      .sum()
                  / data.stream()
                      .mapToDouble(own -> Math.pow(exact(c, 1, own.place().get(0)), 2))
                      .sum();
          return data.stream()
              .mapToDouble(
                  own -> {
                    double x = own.place().get(0);
                    return (exact(c, a, x) - own.measured())
                        * (exact(c + 1e-4, a, x) - exact(c - 1e-4, a, x));
                  })
              .sum();
        };
    double best = 9;
    for (double step = 0.5; step > 1e-10; step /= 2) {
      best -= Math.copySign(step, slope.applyAsDouble(best));
    }
    for (Tolerance tolerance : List.of(Tolerance.NONE, Tolerance.absolute(2e-5))) {
      FitResult.Fitted c = fit(data, tolerance).parameter("c");
      assertThat(c.value()).isCloseTo(best, within(c.uncertainty()));
    }
  }

  @Test
  void aDeviationThatIsNotStatedComesFromTheMisfit() {
    FitResult stated = fit(data(3, NOISE), Tolerance.NONE);
    assertThat(fit(data(3, 0), Tolerance.NONE).parameter("c").deviation())
        .isCloseTo(
            stated.parameter("c").deviation() * stated.misfit() * Math.sqrt(20 / 18.0),
            withinPercentage(1));
  }
}
