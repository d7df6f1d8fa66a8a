package org.dualcell.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Equation;
import org.dualcell.Estimate;
import org.dualcell.Field;
import org.dualcell.Goal;
import org.dualcell.Integrand;
import org.dualcell.Mesh;
import org.dualcell.Problem;
import org.dualcell.Result;
import org.dualcell.Snapshot;
import org.dualcell.Solution;
import org.dualcell.Study;
import org.dualcell.Tolerance;

/** Problems with a known solution, whose data come from differencing that solution. */
public final class Exact {
  private static final double STEP = 3e-4;
  private static final double[][] STEPS = {{STEP, 0, 0}, {0, STEP, 0}, {0, 0, STEP}};

  private Exact() {}

  /** The product of sin(pi x) over the axes; its integral over the unit box is (2 / pi)^d. */
  public static Field bump(int dimension) {
    return (x, y, z) ->
        Math.sin(Math.PI * x)
            * Math.sin(Math.PI * y)
            * (dimension == 3 ? Math.sin(Math.PI * z) : 1);
  }

  /**
   * The equation with the source that makes u its solution. It must set its diffusion, and a matrix
   * must be constant off the diagonal.
   */
  public static Equation solvedBy(Equation equation, Field u, int dimension) {
    List<Coefficient> diffusion = equation.get(Equation.Term.DIFFUSION);
    List<Coefficient> velocity = equation.get(Equation.Term.VELOCITY);
    List<Coefficient> reaction = equation.get(Equation.Term.REACTION);
    return equation.source(
        (x, y, z) -> {
          double value = u.at(x, y, z);
          double sum = reaction.isEmpty() ? 0 : reaction.get(0).at(x, y, z, value) * value;
          for (int axis = 0; axis < dimension; axis++) {
            double[] d = STEPS[axis];
            double ahead = u.at(x + d[0], y + d[1], z + d[2]);
            double behind = u.at(x - d[0], y - d[1], z - d[2]);
            Coefficient along = diffusion.get(diffusion.size() == 1 ? 0 : axis * (dimension + 1));
            sum -=
                (along.at(x + d[0] / 2, y + d[1] / 2, z + d[2] / 2, (value + ahead) / 2)
                            * (ahead - value)
                        - along.at(x - d[0] / 2, y - d[1] / 2, z - d[2] / 2, (value + behind) / 2)
                            * (value - behind))
                    / STEP
                    / STEP;
            sum +=
                velocity.isEmpty()
                    ? 0
                    : velocity.get(axis).at(x, y, z, value) * (ahead - behind) / 2 / STEP;
            for (int other = 0; diffusion.size() > 1 && other < axis; other++) {
              sum -=
                  2
                      * diffusion.get(axis * dimension + other).at(x, y, z, value)
                      * (slope(u, x + d[0], y + d[1], z + d[2], other)
                          - slope(u, x - d[0], y - d[1], z - d[2], other))
                      / 2
                      / STEP;
            }
          }
          return sum;
        });
  }

  private static double slope(Field u, double x, double y, double z, int axis) {
    double[] d = STEPS[axis];
    return (u.at(x + d[0], y + d[1], z + d[2]) - u.at(x - d[0], y - d[1], z - d[2])) / 2 / STEP;
  }

  /** The first components of (1, 0.5, -0.7) times a speed. */
  public static double[] wind(int dimension, double speed) {
    return Arrays.copyOf(new double[] {speed, 0.5 * speed, -0.7 * speed}, dimension);
  }

  /** A study of the integral of u, named "j", without a tolerance. */
  public static Study study(Mesh mesh, Problem problem) {
    return Study.of(mesh, problem).goal("j", Goal.integral(Integrand.solution()), Tolerance.NONE);
  }

  /** The last level of a run that must not fail. */
  public static Snapshot solve(Study study) {
    Result result = study.solve();
    assertThat(result.status())
        .as(result.message())
        .isIn(Result.Status.SOLVED, Result.Status.CONVERGED);
    return result.last().orElseThrow();
  }

  /** The first goal's estimate on the last level of a run that must not fail. */
  public static Estimate estimate(Study study) {
    return solve(study).level().goals().get(0);
  }

  /** The root mean square of the error at the vertices. */
  public static double error(Solution solution, Field u) {
    double[] exact = Boxes.sample(solution.mesh(), u);
    double[] values = solution.values();
    return Math.sqrt(
        IntStream.range(0, exact.length)
            .mapToDouble(vertex -> Math.pow(exact[vertex] - values[vertex], 2))
            .average()
            .orElseThrow());
  }

  /** The order at which an error falls from n to 2n steps per side. */
  public static double order(int n, IntToDoubleFunction error) {
    return Math.log(Math.abs(error.applyAsDouble(n) / error.applyAsDouble(2 * n))) / Math.log(2);
  }
}
