package org.dualcell.engine.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dualcell.Coefficient;
import org.dualcell.Condition;
import org.dualcell.Equation;
import org.dualcell.Field;
import org.dualcell.Input;
import org.dualcell.Problem;
import org.dualcell.Study;
import org.dualcell.Volumes;
import org.dualcell.engine.Boxes;
import org.dualcell.engine.Levels;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.DirichletLift;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.linalg.AutoSolver;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.quadrature.Quadrature;
import org.dualcell.spi.Tasks;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Both systems' operators are the derivatives of their residuals, for laws that read all that they
 * may.
 */
class DiscreteSystemTest {
  private static Model model(int dimension) {
    List<Input> gradient = List.of(new Input.Gradient(0), new Input.Gradient(1));
    Coefficient[] diffusion = new Coefficient[dimension * dimension];
    Arrays.setAll(
        diffusion,
        k ->
            k % (dimension + 1) == 0
                ? Coefficient.reading(
                    gradient, (g, x, y, z, u) -> 3 + x + u * u + g[0] * g[0] + g[1] * g[1])
                : Field.constant(k == 1 ? 0.7 : -0.2));
    Coefficient[] velocity = new Coefficient[dimension];
    Arrays.setAll(
        velocity, k -> Coefficient.reading(gradient, (g, x, y, z, u) -> 1 + u + g[k % 2]));
    Problem problem =
        Problem.of(
                Equation.create()
                    .diffusion(diffusion)
                    .velocity(velocity)
                    .reaction((x, y, z, u) -> u * u)
                    .source(Coefficient.reading(gradient, (g, x, y, z, u) -> Math.sin(u + g[1]))))
            .boundary("left", Condition.value(0))
            .boundary("top", new Condition.Electrode(1, (Field) (x, y, z) -> 2 + x))
            .boundary(
                Problem.DEFAULT,
                new Condition.Exchange(
                    (x, y, z, u) -> -u * u * u, (x, y, z, u) -> 1 + u * u, Field.constant(1)));
    return Levels.model(Study.of(Boxes.shaken(dimension, 3, 0.1, 2), problem));
  }

  /** Newton's step must undo a small change of the solution to first order. */
  private static <S extends DiscreteSystem<S>> void assertConsistent(S system, double[] u) {
    Random random = new Random(4);
    double[] change =
        IntStream.range(0, u.length)
            .mapToDouble(k -> system.constraints().fixed()[k] ? 0 : 1e-6 * random.nextGaussian())
            .toArray();
    double[] above = u.clone();
    double[] below = u.clone();
    Vectors.combine(Tasks.SERIAL, 1, above, 0.5, change);
    Vectors.combine(Tasks.SERIAL, 1, below, -0.5, change);
    double[] difference = system.residual(below);
    Vectors.combine(Tasks.SERIAL, 1, difference, -1, system.residual(above));
    assertThat(system.linearise(u).with(difference).solve(1e-12))
        .containsExactly(change, within(1e-11));
  }

  private static FeFunction function(Model model) {
    return model.grid.linear(
        Vectors.gather(
            Boxes.sample(model.grid.mesh, (x, y, z) -> x * (1 + y - z * y) / 2),
            model.grid.meshVertex));
  }

  @ParameterizedTest
  @CsvSource({"2,VORONOI", "2,DONALD", "3,DONALD"})
  void theScheme(int dimension, Volumes volumes) {
    Model model = model(dimension);
    double[] u = function(model).coefficients();
    assertConsistent(Levels.system(model, volumes).suiting(u), u);
  }

  @ParameterizedTest
  @CsvSource({"2,2", "2,4", "3,2"})
  void theFiniteElements(int dimension, int degree) {
    Model model = model(dimension);
    FeFunction u = function(model);
    WeakForm form =
        new WeakForm(
            model, new Quadrature(List.of(model), List.of(), List.of(), u, null, degree), u);
    assertConsistent(
        new GalerkinSystem(form, new DirichletLift(form), new AutoSolver()),
        u.in(form.space).coefficients());
  }
}
