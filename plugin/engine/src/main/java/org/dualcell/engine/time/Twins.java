package org.dualcell.engine.time;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.Space;

/**
 * The two discretisations of a group that are solved side by side: that of the improved solution,
 * and that of its twin, which is a degree lower in space and in time, and averages rough laws more
 * widely.
 */
final class Twins {
  /**
   * Averaging shifts a front in proportion to its width, so the gap is then twice the improved
   * solution's own shift. That leaves a margin, since at a front a degree gains little.
   */
  private static final double WIDER = 3;

  /**
   * A slow mode adds up what many periods' solvers leave, so those of a periodic state leave this
   * share of its precision.
   */
  static final double IN_CYCLES = 1e-5;

  /** The share of each field's range that the solutions may be off by. */
  final double precision;

  final Elements elements;
  final Stepping improved;
  final Stepping twin;

  /** The same for the state at the start, or for a steady group. */
  private final Stepping resting;

  private final Stepping restingTwin;

  /** Whether the two may be solved on two threads, which a host's solver may not expect. */
  private final boolean apart;

  Twins(Elements elements, int timeDegree, double precision, Machinery machinery) {
    this.elements = elements;
    apart = machinery.factorising();
    this.precision = precision;
    double left =
        elements.group.periodic()
            ? Math.max(ImprovedCourse.Accuracy.TIGHTEST, IN_CYCLES * precision)
            : precision;
    Space space = elements.space;
    Semidiscrete equations = new Tabulated(elements, first());
    Semidiscrete cruder =
        elements.rough() ? new Tabulated(elements.widened(WIDER), first()) : equations;
    double[] scales =
        elements.outlines.stream()
            .mapToDouble(own -> own.range().most() - own.range().least())
            .toArray();
    Unknowns all = Unknowns.of(equations, space, space.degree, machinery);
    Unknowns fewer =
        Unknowns.of(
            equations,
            space,
            twinDegree(elements.model(0).grid.dimension, space.degree),
            machinery);
    int fields = scales.length;
    improved = new Stepping(equations, Radau.of(timeDegree), all, scales, left);
    twin = new Stepping(cruder, Radau.of(timeDegree - 1), fewer, scales, left);
    resting =
        new Stepping(
            equations, Radau.STEADY, all.holding(fields, elements::given), scales, precision);
    restingTwin =
        new Stepping(
            cruder, Radau.STEADY, fewer.holding(fields, elements::given), scales, precision);
  }

  /**
   * A cell of a line has one function of each degree, which symmetry alone can make 0; so there the
   * twin is two lower.
   */
  private static int twinDegree(int dimension, int degree) {
    return degree - (dimension == 1 && degree > 3 ? 2 : 1);
  }

  /** The scheme's first state. */
  State first() {
    return new State(
        elements.model(0).time,
        elements
            .layout()
            .join(
                elements.outlines.stream()
                    .map(own -> own.start().in(elements.space).coefficients())
                    .toList()));
  }

  /** Both at the start: the projections of initial values, and the steady state of other fields. */
  Slab start() {
    double[] u = settle(resting, first().u());
    return at(u, settle(restingTwin, u));
  }

  /** The start that has these values. */
  Slab at(double[] u, double[] v) {
    return new Slab(system(resting, u), u, system(restingTwin, v), v, List.of());
  }

  private SlabSystem system(Stepping stepping, double[] u) {
    double time = first().time();
    return new SlabSystem(
        stepping, new State(time, stepping.unknowns.padded(u)), new double[0], time, 1);
  }

  private double[] settle(Stepping stepping, double[] guess) {
    double[] start =
        stepping.unknowns.head(
            InitialValues.projected(
                elements,
                new State(first().time(), elements.prescribed(new State(first().time(), guess))),
                stepping.unknowns));
    if (IntStream.range(0, elements.layout().fields).allMatch(elements::given)) {
      return start;
    }
    return system(stepping, start)
        .solve(start)
        .orElseThrow(
            () ->
                new SolverException(
                    "the finite elements found no steady state"
                        + (elements.group.names().isEmpty()
                            ? ""
                            : " for " + elements.group.names())));
  }

  /**
   * The slab that ends at a time, if both solutions are found. After the start, the contents are
   * those of the initial values themselves.
   */
  Optional<Slab> step(Slab before, double end, double length) {
    boolean first = before.improved().stepping().radau.steady();
    State early = before.end();
    State twinEarly = before.twinEnd();
    double reached = (first ? improved.after(0) : before.improved().stepping()).reached(before.u());
    SlabSystem rough =
        new SlabSystem(
            twin.after(reached),
            twinEarly,
            first ? twin.equations.excessOverInitial(twinEarly) : new double[0],
            end,
            length);
    SlabSystem fine =
        new SlabSystem(
            improved.after(reached),
            early,
            first ? elements.excessOverInitial(early) : new double[0],
            end,
            length);
    if (!elements.traits().invariant()) {
      // On a brief slab, its own state is nearer than the twin is.
      return rough
          .solveFromRest()
          .flatMap(
              v ->
                  fine.solve(Slab.embedded(rough, v, fine))
                      .or(fine::solveFromRest)
                      .map(u -> new Slab(fine, u, rough, v, List.of())));
    }
    // From a start that is constant in time, all stages of constant matrices have about one load.
    List<SlabSystem> both = List.of(fine, rough);
    List<Optional<double[]>> found =
        improved.sideBySide(apart, 2, k -> both.get(k).solveFromRest());
    return found.get(0).flatMap(u -> found.get(1).map(v -> new Slab(fine, u, rough, v, List.of())));
  }
}
