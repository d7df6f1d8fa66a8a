package org.dualcell.engine.goal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Problem;
import org.dualcell.Quantity;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Levels;
import org.dualcell.engine.dwr.ReferenceSolution;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinearisedGoalTest {
  static Stream<Quantity> quantities() {
    Integrand any = (x, y, z, u, ux, uy, uz) -> u * u * (x + ux * uy);
    return Stream.of(
        Goal.integral(any),
        Goal.mean(any).overRegion("east"),
        Goal.integral(any).overBoundary("top"),
        Goal.point(0.3, 0.6),
        Goal.derivative(1, 0.3, 0.6),
        Goal.flux("top"));
  }

  @ParameterizedTest
  @MethodSource("quantities")
  void theLoadIsTheDerivativeOfTheFunctional(Quantity quantity) {
    Problem problem =
        Problem.of(Equation.create().source(3))
            .boundary("left", Condition.value(0))
            .boundary(
                Problem.DEFAULT,
                new Condition.Exchange(
                    Field.constant(1), (x, y, z, u) -> 1 + u * u, Field.constant(0)));
    ReferenceSolution reference = Levels.reference(Boxes.shaken(2, 4, 0.1, 1), problem, quantity);
    GoalFunctional functional = reference.quantities().get(0).functional();
    FeFunction u = reference.improved();
    double[] direction = new Random(1).doubles(u.coefficients().length, -1, 1).toArray();
    DoubleUnaryOperator along =
        step -> {
          FeFunction moved = u.in(u.space());
          Vectors.combine(Tasks.SERIAL, 1, moved.coefficients(), step, direction);
          return functional.integrate(moved);
        };
    assertThat(Vectors.dot(Tasks.SERIAL, direction, new LinearisedGoal(functional, u).load(false)))
        .isCloseTo(
            (along.applyAsDouble(1e-6) - along.applyAsDouble(-1e-6)) / 2e-6,
            withinPercentage(1e-4));
  }
}
