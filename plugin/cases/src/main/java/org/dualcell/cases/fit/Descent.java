package org.dualcell.cases.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresFactory;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.Pair;
import org.apache.commons.math3.util.Precision;
import org.dualcell.InputException;
import org.dualcell.Run;
import org.dualcell.SolverException;

/**
 * Levenberg and Marquardt's method on one mesh. Its coordinates are the parameters, or their
 * logarithms, less those of its start. A parameter that presses against its bound is held there.
 */
final class Descent implements ValueAndJacobianFunction {

  /** A step changes a logarithm by at most this: far off, a response is flat and misleads. */
  private static final double LONGEST = 2;

  /** A Jacobian serves on within this share of the units, and so may the deviations be off. */
  private static final double STALE = 0.005;

  private static final int MOST_STEPS = 60;
  private static final int MOST_TRIALS = 200;

  /** The residual of a trial that has failed, from which the method retreats. */
  private static final double FAILED = 1e100;

  /**
   * The cost is too flat to judge a step below this share of the residuals, so up to so many of
   * those are taken unjudged.
   */
  private static final double FLAT = 1e-2;

  private static final int UNJUDGED = 4;

  private final Inversion inversion;
  private final Run mesh;
  private final double[] origin;
  private final Function<Linearisation, double[]> enough;
  private final Consumer<Linearisation> listener;
  private Linearisation current;
  private Inversion.Point tried;

  /** The last values that had no solution. */
  private double[] failed = new double[0];

  /** Ends the optimiser, whose own tests know nothing of tolerances. */
  private static final class Arrived extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /**
   * Prepares.
   *
   * @param enough by parameter, the step that need not be taken
   * @param listener hears of each point that is reached
   */
  Descent(
      Inversion inversion,
      Run mesh,
      Linearisation start,
      Function<Linearisation, double[]> enough,
      Consumer<Linearisation> listener) {
    this.inversion = inversion;
    this.mesh = mesh;
    this.enough = enough;
    this.listener = listener;
    current = start;
    tried = start.point;
    origin = start.point.values();
  }

  /** The best point that it finds. */
  Linearisation run() {
    listener.accept(current);
    try {
      new LevenbergMarquardtOptimizer()
          .withInitialStepBoundFactor(FAILED)
          .optimize(
              LeastSquaresFactory.create(
                  this,
                  new ArrayRealVector(tried.residuals().length + origin.length),
                  new ArrayRealVector(origin.length),
                  null,
                  null,
                  MOST_TRIALS,
                  MOST_STEPS,
                  true,
                  this::allowed));
    } catch (Arrived | MathIllegalStateException ended) {
      // Either way, what is left shows in the step of the last point.
    }
    for (int step = 0; step < UNJUDGED && !arrived() && flat(); step++) {
      double[] values = MathArrays.ebeAdd(current.point.values(), free(inversion, current).step());
      if (!attempt(values(allowed(new ArrayRealVector(coordinates(values))).toArray()))) {
        break;
      }
      reach();
    }
    return current;
  }

  private boolean flat() {
    double[] residuals = current.point.residuals();
    return MathArrays.distance(residuals, free(inversion, current).left())
        < FLAT * current.point.cost();
  }

  private boolean arrived() {
    double[] step = free(inversion, current).step();
    double[] small = enough.apply(current);
    return IntStream.range(0, step.length).allMatch(k -> Math.abs(step[k]) <= small[k]);
  }

  /** A linearisation with those parameters held that the cost or the step drives beyond a bound. */
  static Linearisation free(Inversion inversion, Linearisation whole) {
    double[] values = whole.point.values();
    double[] drive =
        Stream.of(whole.columns)
            .mapToDouble(column -> -Linearisation.dot(column, whole.point.residuals()))
            .toArray();
    BitSet held = new BitSet();
    for (int count = -1; ; ) {
      for (int k = 0; k < values.length; k++) {
        FitParameter own = inversion.parameters.get(k);
        if (values[k] == (drive[k] < 0 ? own.from() : own.to())) {
          held.set(k);
        }
      }
      Linearisation free = whole.holding(held);
      if (count == held.cardinality()) {
        return free;
      }
      count = held.cardinality();
      drive = free.step();
    }
  }

  private double coordinate(int k, double value) {
    return inversion.parameters.get(k).logarithmic()
        ? Math.log(Math.max(0, value) / origin[k])
        : value - origin[k];
  }

  private double[] coordinates(double[] values) {
    return IntStream.range(0, values.length).mapToDouble(k -> coordinate(k, values[k])).toArray();
  }

  private double[] values(double[] coordinates) {
    double[] values = new double[coordinates.length];
    for (int k = 0; k < values.length; k++) {
      FitParameter own = inversion.parameters.get(k);
      double slack = Inversion.STEP * Inversion.STEP * current.units[k];
      double value =
          own.logarithmic() ? origin[k] * Math.exp(coordinates[k]) : origin[k] + coordinates[k];
      values[k] =
          value < own.from() + slack ? own.from() : value > own.to() - slack ? own.to() : value;
    }
    return values;
  }

  /** A trial, shortened to the longest step and put within the bounds. */
  private RealVector allowed(RealVector trial) {
    double[] here = coordinates(current.point.values());
    double[] step = MathArrays.ebeSubtract(trial.toArray(), here);
    double longest =
        IntStream.range(0, step.length)
            .filter(k -> inversion.parameters.get(k).logarithmic())
            .mapToDouble(k -> Math.abs(step[k]))
            .reduce(LONGEST, Math::max);
    return new ArrayRealVector(
        coordinates(values(MathArrays.ebeAdd(here, MathArrays.scale(LONGEST / longest, step)))));
  }

  private boolean attempt(double[] values) {
    if (same(values, current.point)) {
      tried = current.point;
    } else if (!same(values, tried)) {
      try {
        tried = inversion.at(values, mesh);
      } catch (InputException | SolverException failure) {
        return false;
      }
    }
    return true;
  }

  /** Coordinates lose the last digits of the values. */
  private boolean same(double[] values, Inversion.Point point) {
    return IntStream.range(0, values.length)
        .allMatch(k -> Precision.equals(values[k], point.values()[k], 8));
  }

  private void reach() {
    if (!same(tried.values(), current.point)) {
      Linearisation kept = current.at(tried);
      double[] small = enough.apply(kept);
      current =
          kept.staleness() < STALE
                  && IntStream.range(0, small.length).allMatch(k -> kept.doubt(k) <= 2 * small[k])
              ? kept
              : inversion.around(tried, mesh);
      listener.accept(current);
    }
  }

  @Override
  public RealVector computeValue(double[] coordinates) {
    int rows = tried.residuals().length + origin.length;
    double[] values = values(coordinates);
    if (!Arrays.equals(values, failed) && attempt(values)) {
      return new ArrayRealVector(Arrays.copyOf(tried.residuals(), rows));
    }
    failed = values;
    return new ArrayRealVector(rows, FAILED);
  }

  /** The optimiser asks for it only at a point that it has accepted. */
  @Override
  public RealMatrix computeJacobian(double[] coordinates) {
    attempt(values(coordinates));
    reach();
    if (arrived()) {
      throw new Arrived();
    }
    double[] rates = current.point.values().clone();
    Arrays.setAll(rates, k -> inversion.parameters.get(k).logarithmic() ? rates[k] : 1);
    return free(inversion, current).damped().multiply(MatrixUtils.createRealDiagonalMatrix(rates));
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector coordinates) {
    return new Pair<>(computeValue(coordinates.toArray()), computeJacobian(coordinates.toArray()));
  }
}
