package org.dualcell.engine.adapt;

import java.util.Arrays;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.jspecify.annotations.Nullable;

/** Advises how far each level should lower the indicators: in few levels, and just far enough. */
final class RefinementSchedule {

  /**
   * The mesh gets at least the tolerance over this, lest a reserve near it ask for endless cells.
   */
  private static final int LEAST_ROOM = 10;

  /** Estimates foretell at most so many levels. */
  private static final int PLANNED = 3;

  /** However few cells hold the error, their indicators do not foretell a greater gain. */
  private static final double LEAST_EVENNESS = 0.1;

  /** Even a well adapted mesh scatters; this makes its evenness about 1. */
  private static final double EVEN_SCALE = 1.3;

  /** An uncertainty above the indicators over this falls only if the mesh changes markedly. */
  private static final int UNCERTAIN = 3;

  /** The gentlest reduction that is such a change. */
  private static final double MARKED_STEP = 0.6;

  /**
   * One level counts with at least this yield, since a newly seen layer can raise the indicators.
   */
  private static final double LEAST_YIELD = 0.3;

  /** And with at most this, since resolving a layer can lower them at once. */
  private static final double MOST_YIELD = 1.3;

  /** A gentler step changes the indicators by no more than their scatter, and teaches nothing. */
  private static final double TELLING = 0.75;

  /** The share of the tolerance to aim at; a miss costs a whole level more. */
  private static final double AIM = 0.82;

  /** A yield above this differs from 1 only by the scatter for which the aim allows. */
  private static final double FULL_YIELD = 0.8;

  /** Every level lowers the indicators so far, or its fixed costs would outweigh its gain. */
  private static final double GENTLEST = 0.85;

  /** The factor by which a level that is far from the tolerance multiplies the vertices. */
  private static final int STRIDE = 8;

  /** The share by which a stride may be lengthened to save a level. */
  private static final double STRETCH = 0.25;

  /**
   * Meshes below this size grow slowly, since their levels cost little and their estimates are
   * rough.
   */
  static final int SMALL = 3000;

  /** The power of the advised reduction that refinement has lately achieved. */
  private double yield = 1;

  private double advised = 1;
  private double lastSum;
  private @Nullable String lastGoal;

  /**
   * The reduction to ask of the marking strategy.
   *
   * @param goal the goal that is furthest from its tolerance
   * @param indicators its indicators
   * @param reserved the part of the tolerance that the model error and the unknown shape will take
   */
  double reduction(Estimate goal, Indicators indicators, double reserved) {
    Mesh mesh = indicators.mesh();
    double sum = indicators.sum(Indicators.Kind.ABSOLUTE);
    if (goal.name().equals(lastGoal) && sum > 0 && lastSum > 0 && advised < TELLING) {
      yield =
          (yield
                  + Math.max(
                      LEAST_YIELD,
                      Math.min(MOST_YIELD, Math.log(sum / lastSum) / Math.log(advised))))
              / 2;
    }
    double error = Math.abs(goal.discretization() + goal.nonconformity() + goal.upstream());
    double uncertainty = goal.uncertainty() - goal.shapeUncertainty();
    double wanted =
        AIM
            * Math.max(goal.tolerance() - reserved, goal.tolerance() / LEAST_ROOM)
            / (error + Math.min(uncertainty, sum));
    double power = yield < FULL_YIELD ? 1 / yield : 1;
    double needed = Math.pow(wanted, power);
    double fastest =
        (mesh.vertexCount() < SMALL && sum > 0 ? evenness(indicators, sum) : 1)
            * Math.pow(mesh.vertexCount() < SMALL ? 2 : STRIDE, -2.0 / mesh.dimension());
    double gentlest = uncertainty > sum / UNCERTAIN ? Math.pow(MARKED_STEP, power) : GENTLEST;
    // The last steps are the costly ones, so they take the full stride and this one takes the rest.
    double strides = Math.ceil(Math.log(needed) / Math.log(fastest) - STRETCH);
    double rest = needed / Math.pow(fastest, strides - 1);
    double step =
        !(needed > 0) || strides > PLANNED
            ? fastest
            : strides <= 1 ? needed : Math.min(rest, Math.sqrt(fastest));
    advised = Math.max(Math.pow(fastest, 1 + STRETCH), Math.min(step, gentlest));
    lastSum = sum;
    lastGoal = goal.name();
    return advised;
  }

  /**
   * Near 1 if the indicators are even, and less if a few cells hold them, which are cheap to
   * refine.
   */
  private static double evenness(Indicators indicators, double sum) {
    int cells = indicators.mesh().cellCount();
    double roots =
        Arrays.stream(indicators.perCell(Indicators.Kind.ABSOLUTE))
            .map(indicator -> Math.sqrt(indicator / sum / cells))
            .sum();
    return Math.max(LEAST_EVENNESS, Math.min(1, EVEN_SCALE * roots));
  }
}
