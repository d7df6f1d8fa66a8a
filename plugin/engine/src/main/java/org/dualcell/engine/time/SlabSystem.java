package org.dualcell.engine.time;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dualcell.engine.linalg.Dense;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.SparseMatrix;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.solve.Contraction;
import org.dualcell.engine.solve.LineSearch;
import org.dualcell.engine.solve.Linearisation;
import org.dualcell.engine.solve.Newton;
import org.dualcell.engine.solve.NewtonStep;
import org.dualcell.engine.solve.NonlinearSystem;
import org.dualcell.engine.solve.StepControl;
import org.dualcell.spi.Tasks;

/**
 * The equations of one slab: at each stage, R less the rate of the content. Vectors hold one stage
 * after another.
 *
 * @param before the state at its start
 * @param carried what the content has changed by already, beyond that state's; empty for nothing
 * @param end the time of its last stage
 */
record SlabSystem(Stepping stepping, State before, double[] carried, double end, double length)
    implements NonlinearSystem<SlabSystem> {
  /** The most of Newton's steps; beyond, a shorter slab is the cheaper way. */
  private static final int MOST_STEPS = 50;

  /** The same for a steady state, which has no other. */
  private static final int MOST_STEADY_STEPS = 100;

  private static final double LEAST_SHARE = 1.0 / 64;

  /** The same slab, solved in another way, from the start of that. */
  SlabSystem by(Stepping other) {
    return new SlabSystem(other, before, carried, end, length);
  }

  double time(int stage) {
    return end - (1 - stepping.radau.nodes[stage]) * length;
  }

  /** Each stage of a vector, in the whole space. */
  List<State> states(double[] u) {
    List<double[]> stages = Vectors.split(u, stepping.radau.stages);
    return IntStream.range(0, stages.size())
        .mapToObj(stage -> new State(time(stage), stepping.unknowns.padded(stages.get(stage))))
        .toList();
  }

  /** The solution from a start, if Newton's method finds one. */
  Optional<double[]> solve(double[] start) {
    return linear()
        ? solve(start, step -> Optional.of(new StepControl.Move(step.after(1), 1, true)), 0)
        : solve(start, this::move, stepping.precision);
  }

  /**
   * Where a content jumps, no share of a step need leave a shorter one, but one lessens the energy.
   */
  private Optional<StepControl.Move> move(NewtonStep<SlabSystem> step) {
    return contraction(1)
        .move(step)
        .or(() -> new LineSearch<>(contraction(LEAST_SHARE)).move(step));
  }

  private Contraction<SlabSystem> contraction(double leastShare) {
    return new Contraction<>(leastShare, stepping.precision, stepping.precision);
  }

  /** The same from the state before, at all stages. */
  Optional<double[]> solveFromRest() {
    return solve(
        Vectors.join(
            Collections.nCopies(stepping.radau.stages, stepping.unknowns.head(before.u()))));
  }

  /** The same under a control, up to a last step of some size. */
  Optional<double[]> solve(double[] start, StepControl<SlabSystem> control, double lastStep) {
    Newton<SlabSystem> newton =
        new Newton<>(
            this,
            prescribed(start),
            control,
            new Newton.Limits(
                stepping.radau.steady() || stepping.radau.stages == 1
                    ? MOST_STEADY_STEPS
                    : MOST_STEPS,
                lastStep,
                0,
                operator -> linear() ? 0 : Contraction.TOLERANCE));
    return newton.run() && Double.isFinite(Vectors.sumOfSizes(newton.solution()))
        ? Optional.of(newton.solution())
        : Optional.empty();
  }

  @Override
  public boolean linear() {
    return stepping.equations.traits().linear();
  }

  @Override
  public double relaxation() {
    return 0;
  }

  @Override
  public SlabSystem relaxed(double share) {
    return this;
  }

  @Override
  public SlabSystem suiting(double[] u) {
    return this;
  }

  /** A steady state leaves the fields that it holds as they are. */
  @Override
  public double[] prescribed(double[] u) {
    return Vectors.join(
        states(u).stream()
            .map(
                state -> stepping.radau.steady() ? state.u() : stepping.equations.prescribed(state))
            .map(stepping.unknowns::head)
            .toList());
  }

  /**
   * By field, how much it varies; 0 if it is 0. A seed counts by its own size, not by what it will
   * grow to.
   */
  double[] scales(double[] u) {
    double reached = stepping.reached(u);
    double[] sizes = stepping.equations.layout().largest(u);
    Arrays.setAll(
        sizes,
        field -> Math.max(reached * stepping.scales[field], Range.LEAST_SPREAD * sizes[field]));
    return sizes;
  }

  @Override
  public double size(double[] change, double[] u) {
    double[] scales = scales(u);
    double[] lengths = stepping.equations.layout().largest(change);
    return IntStream.range(0, scales.length)
        .mapToDouble(
            field ->
                scales[field] > 0 ? lengths[field] / scales[field] : Math.signum(lengths[field]))
        .reduce(0, Math::max);
  }

  /** The rate of the content at each stage. */
  List<double[]> rates(List<State> states) {
    Semidiscrete equations = stepping.equations;
    if (stepping.radau.steady()) {
      return List.of(new double[stepping.unknowns.whole()]);
    }
    List<double[]> shared =
        equations.traits().sharedTests()
            ? stepping.each(j -> change(states.get(j), states.get(j)))
            : List.of();
    return stepping.each(
        i ->
            Radau.combine(
                Arrays.stream(stepping.radau.derivative[i]).map(entry -> entry / length).toArray(),
                shared.isEmpty()
                    ? states.stream().map(state -> change(states.get(i), state)).toList()
                    : shared));
  }

  private double[] change(State tested, State to) {
    double[] change = stepping.equations.change(tested, before, to);
    Vectors.combine(Tasks.SERIAL, 1, change, 1, carried);
    return change;
  }

  /** The residual of each stage, in the whole space. */
  List<double[]> residuals(List<State> states) {
    return residuals(states, rates(states));
  }

  /** The same for known rates. */
  List<double[]> residuals(List<State> states, List<double[]> rates) {
    return stepping.each(
        stage -> {
          double[] residual = stepping.equations.residual(states.get(stage));
          Dense.subtract(residual, 1, rates.get(stage));
          return residual;
        });
  }

  @Override
  public double[] residual(double[] u) {
    return Vectors.join(residuals(states(u)).stream().map(stepping.unknowns::head).toList());
  }

  @Override
  public Linearisation linearise(double[] u) {
    return new Linearisation(matrix(u), residual(u), new double[0]);
  }

  /** Minus the derivative of the residual. */
  SlabMatrix matrix(double[] u) {
    List<State> states = states(u);
    Traits traits = stepping.equations.traits();
    List<Pencil> pencils =
        traits.invariant()
            ? Collections.nCopies(states.size(), stepping.pencil(states.get(0)))
            : stepping.each(stage -> stepping.pencil(states.get(stage)));
    List<List<SparseMatrix>> masses =
        stepping.each(
            i ->
                IntStream.range(0, states.size())
                    .mapToObj(
                        j ->
                            traits.constantCapacity()
                                ? pencils.get(0).mass
                                : traits.sharedTests() || i == j
                                    ? pencils.get(j).mass
                                    : traits.linear()
                                        ? pencils.get(i).mass
                                        : stepping
                                            .equations
                                            .capacity(states.get(i), states.get(j))
                                            .head(stepping.unknowns.size()))
                    .toList());
    return new SlabMatrix(stepping, pencils, masses, false, length, scales(u));
  }

  /** What some weights of the stages' residuals make of a change of the state before. */
  UnaryOperator<double[]> weightOfStart(List<State> states) {
    Semidiscrete equations = stepping.equations;
    double[] sums =
        Arrays.stream(stepping.radau.derivative)
            .mapToDouble(row -> Vectors.sum(row) / length)
            .toArray();
    List<SparseMatrix> masses =
        (equations.traits().sharedTests() ? List.of(before) : states)
            .stream().map(tested -> equations.capacity(tested, before)).toList();
    return weights -> {
      List<double[]> stages = Vectors.split(weights, sums.length);
      return masses.size() == 1
          ? masses.get(0).transposedTimes(Radau.combine(sums, stages))
          : Radau.combine(
              sums,
              IntStream.range(0, sums.length)
                  .mapToObj(stage -> masses.get(stage).transposedTimes(stages.get(stage)))
                  .toList());
    };
  }
}
