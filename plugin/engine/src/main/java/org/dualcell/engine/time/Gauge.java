package org.dualcell.engine.time;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dualcell.Goal;
import org.dualcell.Profile;
import org.dualcell.Quantity;
import org.dualcell.Study;
import org.dualcell.Timing;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.CouplingMatrix;
import org.dualcell.engine.goal.Comb;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.goal.GoalValue;
import org.dualcell.engine.goal.LinearisedGoal;
import org.dualcell.engine.goal.Propagation;
import org.dualcell.engine.law.PointState;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Contents;
import org.dualcell.spi.Tasks;
import org.jspecify.annotations.Nullable;

/**
 * A goal's function of its quantities, for the finite elements at any instant, and its derivative.
 */
final class Gauge {
  final Study.Target target;
  final Timing timing;
  final List<Measure> measures;
  private final Elements elements;

  /** If the goal is the same affine function at all times, that. */
  private final @Nullable Linearised constant;

  /**
   * A goal at one state: its integrals, plus the residual tested with a function.
   *
   * @param load the derivative of the integrals
   * @param essential that function; empty for 0
   * @param slopes the derivative by each quantity
   */
  record Linearised(double value, double[] load, double[] essential, double[] slopes) {}

  /** One quantity at one state. */
  record Taken(GoalSupport support, GoalFunctional functional, FeFunction u) {}

  Gauge(Study.Target target, Timing timing, Elements elements) {
    this.timing = timing;
    this.target = target;
    this.elements = elements;
    measures = Measure.of(target, elements.group, elements::model);
    Goal plain = Comb.plain(target);
    double[] zero = new double[elements.layout().fields * elements.space.size];
    constant =
        (plain instanceof Quantity || plain instanceof Profile || plain instanceof Comb)
                && measures.get(0).constant(elements.traits())
            ? linearised(new State(elements.model(0).time, zero), () -> zero)
            : null;
  }

  /** Whether its value costs no more than an inner product. */
  boolean cheap() {
    return constant != null && constant.essential.length == 0;
  }

  Taken take(Measure measure, List<CouplingMatrix.Solved> fields) {
    CouplingMatrix.Solved own = fields.get(measure.field);
    Measure.Placed placed = measure.at(own.form(), own.u());
    GoalSupport support = placed.support().at(placed.form(), own.u());
    return new Taken(
        support,
        support.functional(placed.form(), elements.outlines.get(measure.field).balance()),
        own.u());
  }

  private double[] essential(Measure measure, Taken taken) {
    double[] own = new double[elements.space.size];
    taken.functional.prescribe(own, elements.constraints().get(measure.field));
    double[] whole = new double[elements.layout().fields * own.length];
    elements.layout().add(whole, measure.field, 1, own);
    return whole;
  }

  private double value(Measure measure, Taken taken, Supplier<double[]> residual) {
    double[] essential = measure.flux() ? essential(measure, taken) : new double[0];
    return taken.functional.integrate(taken.u)
        + (Vectors.largest(essential) == 0
            ? 0
            : Vectors.dot(Tasks.SERIAL, essential, residual.get()));
  }

  /** Its value at a state, whose residual includes the rate of the content. */
  double at(State state, Supplier<double[]> residual) {
    if (constant != null) {
      return constant.value
          + Vectors.dot(Tasks.SERIAL, constant.load, state.u())
          + (constant.essential.length == 0
              ? 0
              : Vectors.dot(Tasks.SERIAL, constant.essential, residual.get()));
    }
    List<CouplingMatrix.Solved> fields = elements.at(state);
    return GoalValue.of(
        target,
        measures.stream()
            .mapToDouble(measure -> value(measure, take(measure, fields), residual))
            .toArray());
  }

  /** Its derivative at a state. */
  Linearised linearised(State state, Supplier<double[]> residual) {
    if (constant != null) {
      return constant;
    }
    List<CouplingMatrix.Solved> fields = elements.at(state);
    List<Taken> taken = measures.stream().map(measure -> take(measure, fields)).toList();
    double[] values =
        IntStream.range(0, taken.size())
            .mapToDouble(k -> value(measures.get(k), taken.get(k), residual))
            .toArray();
    double[] slopes =
        IntStream.range(0, values.length)
            .mapToDouble(
                k ->
                    Propagation.slope(
                        target.goal()::combine,
                        values,
                        k,
                        PointState.STEP * (values[k] == 0 ? 1 : Math.abs(values[k]))))
            .map(slope -> Math.abs(slope - 1) < PointState.STEP / 100 ? 1 : slope)
            .toArray();
    double[] load = new double[state.u().length];
    double[] essential = new double[load.length];
    for (int k = 0; k < values.length; k++) {
      Measure measure = measures.get(k);
      LinearisedGoal goal = new LinearisedGoal(taken.get(k).functional, taken.get(k).u);
      elements.layout().add(load, measure.field, slopes[k], goal.load(false));
      for (int field = 0; field < elements.group.size(); field++) {
        if (reads(measure, elements.group.from() + field)) {
          elements.layout().add(load, field, slopes[k], goal.loadOn(elements.group.from() + field));
        }
      }
      if (measure.flux()) {
        Dense.subtract(essential, -slopes[k], essential(measure, taken.get(k)));
      }
    }
    return new Linearised(
        GoalValue.of(target, values),
        load,
        Vectors.largest(essential) == 0 ? new double[0] : essential,
        slopes);
  }

  private boolean reads(Measure measure, int place) {
    return (measure.flux() || Contents.inputs(measure.quantity).findAny().isPresent())
        && elements.group.graph().reads(elements.group.from() + measure.field, place);
  }

  /**
   * Adds the derivative of its quantities by each upstream field, times some slopes, to that
   * field's load.
   */
  void addUpstream(State state, double[] slopes, List<double[]> loads) {
    for (int k = 0; k < slopes.length; k++) {
      for (int place = 0; place < elements.group.from(); place++) {
        if (reads(measures.get(k), place)) {
          Taken taken = take(measures.get(k), elements.at(state));
          Dense.subtract(
              loads.get(place),
              -slopes[k],
              new LinearisedGoal(taken.functional, taken.u).loadOn(place));
        }
      }
    }
  }
}
