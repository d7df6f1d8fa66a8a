package org.dualcell.engine.time;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import org.dualcell.InputException;
import org.dualcell.Period;
import org.dualcell.Setting;
import org.dualcell.Solution;
import org.dualcell.SolverException;
import org.dualcell.Study;
import org.dualcell.engine.galerkin.Polynomials;
import org.dualcell.engine.law.SolvedField;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.EquationGraph;
import org.dualcell.engine.problem.Model;
import org.dualcell.engine.scheme.SchemeSystem;

/** Follows the finite volume scheme through a period, in equal steps within each slab. */
public final class SchemeMarch {
  /** A step that fails is halved down to this share of the period. */
  private static final double BRIEFEST = 1e-11;

  /**
   * Long implicit steps blow up too soon, so a march that fails is tried again with so many times
   * the steps, up to the next number in all.
   */
  private static final int CAREFUL = 8;

  private static final int MOST_CAREFUL = 2000;

  /** The share of a field by which a periodic state may be off. */
  private static final double CYCLE_PRECISION = 1e-8;

  /** The whole of the solution. */
  public final SchemeRecord record;

  /** One with steps twice as long. */
  final SchemeRecord coarse;

  /** With their laws as they were last surveyed. */
  final Schemes schemes;

  private final Timeline timeline;
  private final Machinery machinery;

  /**
   * Solves the study's own fields.
   *
   * @param systems those of its fields
   * @param upstream the solutions of all earlier equations
   * @param steps in each slab; even
   */
  public SchemeMarch(
      Study study,
      EquationGraph.Group group,
      List<SchemeSystem> systems,
      List<SolvedField> upstream,
      Timeline timeline,
      int steps,
      Machinery machinery) {
    this.timeline = timeline;
    this.machinery = machinery;
    Period period = study.get(Setting.TIME).orElseThrow();
    Schemes plain = new Schemes(group, systems, upstream);
    State first = SchemeStart.of(plain, period.start(), machinery);
    plain.capacity(first, first);
    Outcome fine = careful(steps, count -> follow(study, plain, first, count, true));
    record = fine.record;
    schemes = fine.schemes;
    SchemeRecord halved;
    try {
      halved = follow(study, plain, record.start, fine.steps / 2, false).record;
    } catch (SolverException tooLong) {
      halved = record;
    }
    coarse = halved;
  }

  /** A field at the end, as hosts see it. */
  public Solution last(int field) {
    return solution(record.end, field);
  }

  /** The same in any state. */
  Solution solution(State state, int field) {
    Model model = schemes.at(state).get(field).model();
    return Polynomials.linear(model, model.grid.linear(schemes.layout().field(state.u(), field)));
  }

  private record Outcome(SchemeRecord record, Schemes schemes, int steps) {}

  private Outcome careful(int steps, IntFunction<Outcome> march) {
    try {
      return march.apply(steps);
    } catch (SolverException failure) {
      if ((long) CAREFUL * steps * timeline.size() > MOST_CAREFUL) {
        throw failure;
      }
      return careful(CAREFUL * steps, march);
    }
  }

  private Outcome follow(Study study, Schemes plain, State first, int steps, boolean complete) {
    SchemeSteps stepper = new SchemeSteps(plain, first, machinery);
    State start =
        !plain.group.periodic()
            ? first
            : new State(
                first.time(),
                Cycle.of(
                        List.of(first.u()),
                        states ->
                            List.of(
                                march(
                                        stepper,
                                        new State(first.time(), states.get(0)),
                                        steps,
                                        (stages, time) -> {})
                                    .u()),
                        plain.layout(),
                        CYCLE_PRECISION)
                    .get(0));
    SchemeRecord kept =
        new SchemeRecord(
            stepper.schemes(),
            new GoalParts(study.targets()),
            timeline,
            study.get(Setting.TIME).orElseThrow(),
            start,
            complete);
    march(stepper, start, steps, (stages, time) -> kept.add(stepper.schemes(), stages, time));
    return new Outcome(kept, stepper.schemes(), steps);
  }

  private State march(
      SchemeSteps stepper,
      State start,
      int steps,
      ObjDoubleConsumer<List<SchemeSteps.Stage>> listener) {
    State state = start;
    double[] carried = stepper.schemes().excessOverInitial(start);
    double[] ends = timeline.ends();
    double briefest = Math.max(timeline.shortest(), BRIEFEST * (ends[ends.length - 1] - ends[0]));
    for (int slab = 1; slab <= timeline.size(); slab++) {
      machinery.progress().accept(ends[slab - 1]);
      double whole = timeline.length(slab) / steps;
      // What is left of the slab counts in whole steps, and so stays exact as they are halved.
      for (double left = steps, share = 1, grown = 0; left > 0; ) {
        double time = ends[slab] - (left - share) * whole;
        List<SchemeSteps.Stage> stages =
            attempt(stepper, state, carried, time, share * whole, share * whole < briefest, grown);
        if (stages.isEmpty()) {
          grown = grown == 0 ? Math.max(Double.MIN_NORMAL, Vectors.largest(state.u())) : grown;
          share /= 2;
        } else {
          state = stages.get(stages.size() - 1).state();
          stepper.accept(state);
          listener.accept(stages, time);
          carried = new double[0];
          left -= share;
          share = share < 1 && left % (2 * share) == 0 ? 2 * share : share;
        }
      }
    }
    return state;
  }

  /**
   * A step; none if it has failed and a shorter one may not. The size is that of u when the slab's
   * steps first failed.
   */
  private List<SchemeSteps.Stage> attempt(
      SchemeSteps stepper,
      State state,
      double[] carried,
      double time,
      double length,
      boolean last,
      double size) {
    RuntimeException cause = null;
    try {
      List<SchemeSteps.Stage> stages =
          stepper.step(state, carried, time - Math.min(timeline.hair(), length / 4), length);
      if (!stages.isEmpty()) {
        return stages;
      }
    } catch (InputException | SolverException failure) {
      cause = failure;
    }
    double growth = size > 0 ? Vectors.largest(state.u()) / size : 1;
    if (last || stepper.schemes().traits().linear()) {
      throw Stalled.at(state.time(), growth, cause, time);
    }
    return List.of();
  }
}
