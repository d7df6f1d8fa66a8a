package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dualcell.Estimate;
import org.dualcell.TargetValue;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.time.ImprovedCourse;
import org.dualcell.engine.time.Timeline;

/**
 * Shares each goal's tolerance between space and time, and plans the next level's slabs, their
 * degree and the scheme's steps.
 */
final class StepPlanner {
  /** The shares of the tolerance for the slabs: for the corrected value, and for the scheme's. */
  private static final double SLABS = 0.35;

  private static final double SLABS_BESIDE_VALUE = 0.08;

  /** That for the scheme's steps, which are cheaper than its cells. */
  private static final double STEPS = 0.1;

  /**
   * So many steps follow whatever a slab's polynomial does, so their halving shows all of their
   * error. What else is unaccounted for then lies in space, and more steps would not lessen it.
   */
  private static final int ASYMPTOTIC = 16;

  /** That for the solvers, and how much tighter they are made than a goal's terms would need. */
  private static final double SOLVERS = 0.02;

  /** The share of a part's tolerance to aim at. */
  private static final double AIM = 0.5;

  /**
   * A level that is within its tolerance is confirmed by refining what holds at least this share of
   * its uncertainty.
   */
  private static final double LEADING = 0.3;

  /** And what holds less than this share waits, since the other part's error may be its cause. */
  private static final double MASKED = 0.003;

  /** About the factor by which one degree more lowers the error. */
  private static final double PER_DEGREE = 5;

  /**
   * A level multiplies the slabs, or the scheme's steps, by at most this, since its indicators soon
   * mislead.
   */
  private static final double GROWTH = 4;

  /**
   * A slab at a switch or at a goal's time is singular if it has so many times its neighbour's
   * error.
   */
  private static final double DOMINANCE = 3;

  /**
   * Its error is taken to fall like this power of its length, as that of a flux after a hard start
   * about does; and it is halved at most so often.
   */
  private static final double SINGULAR_POWER = 1.5;

  private static final int MOST_HALVINGS = 8;

  private StepPlanner() {}

  /** A goal's uncertainty that lies in time. */
  private static double inTime(TimedGoalJudge.Judged goal) {
    return goal.error().shareOfSteps() * reducible(goal.estimate());
  }

  private static double reducible(Estimate goal) {
    return Math.max(
        0,
        goal.uncertainty()
            - goal.shapeUncertainty()
            - Reliability.part(goal, UncertaintyPart.ROUNDING)
            - Reliability.part(goal, UncertaintyPart.ITERATION));
  }

  private static double room(Estimate goal) {
    return Math.max(goal.tolerance() / 10, goal.tolerance() - goal.shapeUncertainty());
  }

  private static double allowedInTime(Estimate goal) {
    return (goal.target() == TargetValue.VALUE ? SLABS_BESIDE_VALUE : SLABS) * room(goal);
  }

  /**
   * A goal as if it had only its errors in space, and what the time leaves of its tolerance; it is
   * met if the mesh may stay.
   */
  static Estimate inSpace(TimedGoalJudge.Judged goal) {
    Estimate own = goal.estimate();
    boolean forValue = own.target() == TargetValue.VALUE;
    double steps = inTime(goal);
    double space = reducible(own) - steps;
    double allowed =
        own.tolerance()
            - Math.min(steps, allowedInTime(own))
            - (forValue ? Math.min(Math.abs(goal.error().temporal), STEPS * room(own)) : 0)
            - SOLVERS * room(own);
    double error = own.discretization() - goal.error().temporal;
    double bound =
        space
            + own.shapeUncertainty()
            + (forValue ? Math.abs(own.error() - goal.error().temporal) : 0);
    boolean refined =
        !own.converged()
            && (bound > allowed
                ? bound > MASKED * own.answerBound()
                : own.answerBound() <= own.tolerance() && space >= LEADING * reducible(own));
    return new Estimate(
        own.name(),
        own.value(),
        error,
        own.nonconformity(),
        own.model(),
        own.uncertainty() - steps - Reliability.part(own, UncertaintyPart.ITERATION),
        !refined,
        refined ? allowed : 0,
        0,
        own.shapeUncertainty(),
        own.target(),
        own.shares(),
        own.uncertaintyParts(),
        Optional.empty(),
        Map.of());
  }

  /**
   * The plan after a level.
   *
   * @param goals the entries that count
   * @param highest the degree that the laws' smoothness can make use of
   */
  static StepPlan next(StepPlan plan, List<TimedGoalJudge.Judged> goals, int highest) {
    double[] excesses = new double[plan.timeline().size() + 1];
    double wanted = 1;
    double lengthening = 1;
    double precision = plan.precision();
    for (TimedGoalJudge.Judged goal : goals) {
      Estimate own = goal.estimate();
      double steps = inTime(goal);
      double allowed =
          Math.max(allowedInTime(own), Reliability.part(own, UncertaintyPart.ROUNDING));
      boolean refined =
          !own.converged()
              && steps > 0
              && (steps > allowed
                  ? steps > MASKED * own.answerBound()
                  : own.answerBound() <= own.tolerance() && steps >= LEADING * reducible(own));
      if (refined) {
        double factor = Math.min(AIM, AIM * allowed / steps);
        Vectors.spread(1 / factor, goal.error().bySlab(), excesses);
        wanted = Math.min(wanted, factor);
      }
      double ofSteps =
          plan.stepsTaken() < ASYMPTOTIC ? goal.error().ofSteps() : Math.abs(goal.error().temporal);
      if (own.target() == TargetValue.VALUE && !own.converged() && ofSteps > STEPS * room(own)) {
        lengthening = Math.max(lengthening, Math.sqrt(ofSteps / (AIM * STEPS * room(own))));
      }
      double left = Reliability.part(own, UncertaintyPart.ITERATION);
      double bearable = SOLVERS * Math.max(own.tolerance(), SOLVERS * SOLVERS * reducible(own));
      precision =
          own.tolerance() > 0 && left > bearable
              ? Math.min(precision, plan.precision() * SOLVERS * 10 * bearable / left)
              : precision;
    }
    int degree = Math.min(plan.degree(), highest);
    while (degree < highest && wanted * PER_DEGREE < 1) {
      degree++;
      wanted *= PER_DEGREE;
    }
    Timeline timeline =
        wanted < 1
            ? refined(plan.timeline(), excesses, wanted, degree, degree > plan.degree() + 1)
            : plan.timeline();
    double steps =
        lengthening > 1 ? plan.stepsTaken() * Math.min(GROWTH, lengthening) : plan.steps();
    return new StepPlan(
        timeline,
        degree,
        2 * (int) Math.ceil(steps / 2),
        Math.max(ImprovedCourse.Accuracy.TIGHTEST, precision));
  }

  /**
   * Cuts the slabs so that their errors become equal, and fall by a factor in all. While the degree
   * leaps, only singular ones are cut.
   */
  private static Timeline refined(
      Timeline timeline, double[] errors, double wanted, int degree, boolean leaping) {
    double order = 1.5 * degree;
    double sum = Vectors.sum(errors);
    double roots = Arrays.stream(errors).map(error -> Math.pow(error / sum, 1 / (order + 1))).sum();
    // A slab of the error e gets (e / unit)^(1 / (order + 1)) pieces.
    double pieces = Math.min(Math.pow(roots / wanted, 1 / order), GROWTH * timeline.size() / roots);
    double unit =
        Math.min(
            sum / Math.pow(pieces, order + 1), Vectors.largest(errors) / Math.pow(2, order + 1));
    return timeline.cut(
        slab -> {
          boolean early =
              timeline.fresh(slab)
                  && slab < timeline.size()
                  && !timeline.fresh(slab + 1)
                  && errors[slab] > DOMINANCE * errors[slab + 1];
          boolean late =
              timeline.asked().contains(timeline.ends()[slab])
                  && !timeline.fresh(slab)
                  && errors[slab] > DOMINANCE * errors[slab - 1];
          double share = wanted * sum / timeline.size();
          if ((early || late) && errors[slab] > share) {
            int halvings =
                (int)
                    Math.min(
                        MOST_HALVINGS,
                        Math.ceil(
                            Math.log(errors[slab] / share)
                                / Math.log(2)
                                / (early ? SINGULAR_POWER : degree + 1)));
            return Arrays.stream(Timeline.graded(halvings))
                .map(part -> early ? part : 1 - part)
                .toArray();
          }
          // Lengths that differ by powers of 2 share their matrices.
          return Timeline.evenly(
              leaping || errors[slab] == 0
                  ? 1
                  : 1
                      << Math.max(
                          0,
                          Math.round(Math.log(errors[slab] / unit) / Math.log(2) / (order + 1))));
        });
  }
}
