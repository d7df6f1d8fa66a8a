package org.dualcell.engine.estimate;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dualcell.InputException;
import org.dualcell.engine.geometry.Grid;
import org.dualcell.engine.geometry.Rule;
import org.dualcell.engine.goal.Dependent;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.parallel.Blocks;
import org.dualcell.engine.physics.CoefficientValues;
import org.dualcell.engine.physics.UpstreamField;

/**
 * Bounds what linearising a quantity in an upstream field misses: the square of that field's error,
 * as Joule heat has it, and its products with the errors of the dependent solution and of its dual.
 */
final class CouplingRemainder {
  private final UpstreamField field;
  private final int arguments;
  private final LocalErrors upstream;
  private final Dependent dependent;
  private final LocalErrors primal;
  private final LocalErrors dual;

  CouplingRemainder(
      UpstreamEquation equation,
      LocalErrors upstream,
      Dependent dependent,
      LocalErrors primal,
      LocalErrors dual) {
    field = equation.field();
    arguments = equation.readsGradient() ? dependent.form().model.grid.corners : 1;
    this.upstream = upstream;
    this.dependent = dependent;
    this.primal = primal;
    this.dual = dual;
  }

  double[] perCell() {
    Grid grid = dependent.form().model.grid;
    double[] terms = new double[grid.cellCount];
    Rule centroid =
        Rule.single(
            1, DoubleStream.generate(() -> 1.0 / grid.corners).limit(grid.corners).toArray());
    Blocks.forEach(
        grid.tasks,
        grid.cellCount,
        (from, to) -> {
          Dependent.Density density = dependent.new Density();
          for (int cell = from; cell < to; cell++) {
            if (dependent.coupled(cell)) {
              density.load(cell);
              Rule rule =
                  dependent.form().quadrature.rough(cell) || dependent.form().space.degree > 2
                      ? Rule.low(grid.dimension)
                      : centroid;
              for (int point = 0; point < rule.size(); point++) {
                density.moveTo(rule, point);
                terms[cell] +=
                    rule.weights()[point]
                        * density.element.simplex.measure
                        * grid.meanGirth(cell)
                        * at(density, cell);
              }
            }
          }
        });
    return terms;
  }

  private double at(Dependent.Density density, int cell) {
    double centre = density.inCell();
    double[] terms = new double[arguments];
    for (int argument = 0; argument < arguments; argument++) {
      double error = argument == 0 ? upstream.value()[cell] : upstream.slope()[cell];
      try {
        double[] above = state(density, argument, error);
        double[] below = state(density, argument, -error);
        double z = Math.abs(density.weight.value);
        double steepness = Vectors.largest(density.weight.gradient);
        double[] weights = {
          0,
          dual.value()[cell],
          dual.slope()[cell],
          z * primal.value()[cell],
          z * primal.slope()[cell],
          steepness * primal.slope()[cell]
        };
        terms[argument] = Math.abs(above[0] + below[0] - 2 * centre) / 2;
        for (int k = 1; k < weights.length; k++) {
          terms[argument] += weights[k] * Math.abs(above[k] - below[k]) / 2;
        }
      } catch (InputException outOfRange) {
        // The field is known to be within its laws' range, so an error that leaves it is too large
        // a guess.
      } finally {
        field.reader().shift(argument, 0);
      }
    }
    // The gradient's error lies in one direction.
    return terms[0] + Arrays.stream(terms).skip(1).max().orElse(0);
  }

  /** The density, the source, the flux, c, b and A, with one argument shifted. */
  private double[] state(Dependent.Density density, int argument, double shift) {
    field.reader().shift(argument, shift);
    double value = density.inCell();
    CoefficientValues sample = density.local.sample;
    int axis = Math.max(0, argument - 1);
    return new double[] {
      value,
      density.primal.source,
      Vectors.sumOfSizes(density.primal.flux),
      sample.reaction,
      argument == 0 ? Vectors.sumOfSizes(sample.transport) : sample.transport[axis],
      Vectors.largest(sample.diffusion)
    };
  }
}
