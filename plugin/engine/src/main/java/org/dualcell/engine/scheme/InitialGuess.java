package org.dualcell.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.dualcell.InputException;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.Grid;
import org.dualcell.engine.fem.Rule;
import org.dualcell.engine.fem.Simplex;
import org.dualcell.engine.law.BoundaryCondition;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * A start for the nonlinear iteration that fits the boundary data: the solution for coefficients
 * frozen at the data's mean, drawn back towards that mean as far as this lessens the residual.
 */
final class InitialGuess {

  /** Drawing the guess further in must gain this much, since it also loses its shape. */
  private static final double CLEAR_GAIN = 0.7;

  /** By then the guess is the constant, to nine digits. */
  private static final int HALVINGS = 30;

  /** The constant at which gains and losses balance is sought from here, in any units. */
  private static final double SMALLEST_LEVEL = 1e-12;

  /** And up to here, which covers densities of carriers per cubic metre. */
  private static final double LARGEST_LEVEL = 1e24;

  private InitialGuess() {}

  /** Tries other states where the law degenerates at the mean, as |u| does at 0. */
  static double[] of(SchemeSystem system, AdmissibleRange range) {
    Scheme scheme = system.scheme();
    DoubleSummaryStatistics data = boundaryData(scheme.model, true);
    OptionalDouble level = data.getCount() == 0 ? balancedLevel(scheme) : OptionalDouble.empty();
    if (level.isPresent()) {
      return constant(scheme, level.getAsDouble());
    }
    double mean = data.getAverage();
    double spread = data.getMax() > data.getMin() ? (data.getMax() - data.getMin()) / 2 : 1;
    List<RuntimeException> failures = new ArrayList<>();
    for (double state : new double[] {mean, mean + spread, mean + spread / 100, mean - spread}) {
      try {
        double[] frozen = FrozenSlope.solve(system, state, spread);
        Arrays.setAll(frozen, vertex -> range.clamp(frozen[vertex], mean));
        return drawnBack(system.suiting(frozen).scheme(), frozen, mean);
      } catch (InputException | SolverException failure) {
        failures.add(failure);
      }
    }
    throw failures.get(0);
  }

  /**
   * A constant at which gains and losses balance in all, for a problem whose level no boundary
   * value sets, as when radiation is the only loss. A positive one is preferred.
   */
  private static OptionalDouble balancedLevel(Scheme scheme) {
    for (int sign : new int[] {1, -1}) {
      double before = sign * gain(scheme, sign * SMALLEST_LEVEL);
      for (double near = sign * SMALLEST_LEVEL; Math.abs(near) < LARGEST_LEVEL; near *= 8) {
        double after = sign * gain(scheme, 8 * near);
        if (before > 0 && after <= 0) {
          return OptionalDouble.of(bisected(scheme, near, 8 * near));
        }
        before = after;
      }
    }
    return OptionalDouble.empty();
  }

  /** Narrows a range at whose near end the gain drives u away from 0, and at whose far end not. */
  private static double bisected(Scheme scheme, double near, double far) {
    for (int halving = 0; halving < 10; halving++) {
      double middle = (near + far) / 2;
      if (Math.signum(middle) * gain(scheme, middle) > 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return far;
  }

  /** What the whole domain gains at a constant u; NaN where a law refuses that. */
  private static double gain(Scheme scheme, double level) {
    try {
      return Vectors.sum(scheme.residual(constant(scheme, level)));
    } catch (InputException outOfRange) {
      return Double.NaN;
    }
  }

  private static double[] constant(Scheme scheme, double level) {
    double[] u = new double[scheme.model.grid.vertexCount];
    Arrays.fill(u, level);
    return u;
  }

  /** The range of the boundary values, ambient values and any mean; 0 alone if there are none. */
  static Range dataRange(Model model) {
    return range(boundaryData(model, true));
  }

  /** The same, or nothing if there are none. */
  static Optional<Range> givenRange(Model model) {
    return Optional.of(boundaryData(model, true))
        .filter(data -> data.getCount() > 0)
        .map(InitialGuess::range);
  }

  /** The same of those that read no field. */
  static Range ownDataRange(Model model) {
    return range(boundaryData(model, false));
  }

  private static Range range(DoubleSummaryStatistics data) {
    return data.getCount() == 0 ? new Range(0, 0) : new Range(data.getMin(), data.getMax());
  }

  private static DoubleSummaryStatistics boundaryData(Model model, boolean coupledToo) {
    Grid grid = model.grid;
    DoubleSummaryStatistics data = new DoubleSummaryStatistics();
    model.mean.ifPresent(data);
    Simplex simplex = new Simplex(grid);
    PointState state = model.newState();
    for (int facet = 0; facet < grid.mesh.boundaryFacetCount(); facet++) {
      BoundaryCondition condition = model.boundary(facet);
      if (condition.value().coupled && !coupledToo) {
        continue;
      }
      if (!condition.inner() && !condition.entering().vanishes() && condition.inflow().constant) {
        data.accept(condition.inflow().at(0, state));
      }
      if (condition.kind() == BoundaryCondition.Kind.DIRICHLET
          || (condition.kind() == BoundaryCondition.Kind.ROBIN
              && !condition.transfer().vanishes())) {
        int opposite = grid.mesh.facetCorner(facet);
        simplex.load(grid.facetCell(facet));
        state.face(simplex.normal(opposite), 1);
        double[] corners = Rule.cornersWithout(grid.dimension, opposite);
        for (int start = 0; start < corners.length; start += 4) {
          state.moveTo(simplex, Arrays.copyOfRange(corners, start, start + 4), 0);
          DoubleStream.of(condition.value().at(0, state)).filter(Double::isFinite).forEach(data);
        }
      }
    }
    return data;
  }

  private static double[] drawnBack(Scheme scheme, double[] frozen, double mean) {
    double[] best = frozen;
    double least = Double.POSITIVE_INFINITY;
    for (int halving = 0; halving <= HALVINGS; halving++) {
      double share = Math.scalb(1.0, -halving);
      double[] trial = Arrays.stream(frozen).map(value -> mean + share * (value - mean)).toArray();
      scheme.model.prescribe(trial);
      try {
        double imbalance = scheme.model.constraints.imbalance(scheme.residual(trial));
        if (Double.isFinite(least) && !(imbalance < CLEAR_GAIN * least)) {
          break;
        }
        least = imbalance;
        best = trial;
      } catch (InputException outOfRange) {
        if (halving == HALVINGS && !Double.isFinite(least)) {
          throw outOfRange;
        }
      }
    }
    return best;
  }
}
