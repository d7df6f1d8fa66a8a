package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.Indicators;
import org.dualcell.Mesh;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.fem.Basis;
import org.dualcell.engine.galerkin.WeakForm;
import org.jspecify.annotations.Nullable;

/**
 * Advises on the degree and on refinement when the tolerance is for the corrected value. Its error
 * falls like h^2p at best, so one level too many costs more than aiming low does.
 */
final class DegreeSchedule {
  /** The share of the tolerance to aim at. */
  private static final double AIM = 0.5;

  /** About the factor by which one degree more lowers the error of a smooth problem. */
  private static final double PER_DEGREE = 10;

  /**
   * A level adds at most so many cells for each that there is, since its indicators soon mislead.
   */
  private static final double GROWTH = 3;

  /** Every level lowers the indicators at least so far. */
  private static final double GENTLEST = 0.5;

  /** What refinement does while the degree leaps. */
  private static final double WAITING = 0.97;

  /** The least order that is assumed; a jump inside cells has 1. */
  private static final double LEAST_ORDER = 1.5;

  /** The order that is first assumed, per degree; 2 holds only once all is resolved. */
  private static final double FIRST_ORDER = 1.2;

  /** The degree does not rise if the next level's cell matrices may have more entries. */
  private static final double MOST_ENTRIES = 5e7;

  /**
   * After a level that has left more than this share of the error, it falls to keep them below the
   * next figure.
   */
  private static final double SLOW = 0.2;

  private static final double SLOW_ENTRIES = 1.2e7;

  /**
   * The highest degree; that for a law with a kink or a jump in u; and that in 3D, unless the order
   * per degree exceeds the last figure.
   */
  private static final int HIGHEST = 6;

  private static final int ROUGH_DEGREE = 3;
  private static final int SOLID_DEGREE = 4;
  private static final double SMOOTH_ORDER = 1.35;

  /** One level changes the assumed order by a factor within these, since it may be an outlier. */
  private static final double MOST_FALL = 0.6;

  private static final double MOST_RISE = 1.2;

  private final boolean fixed;
  private double order;
  private @Nullable Step last;

  /** With a fixed degree, it advises on refinement alone. */
  DegreeSchedule(boolean fixed) {
    this.fixed = fixed;
  }

  private record Step(String goal, double sum, double reduction, int degree) {}

  /**
   * The highest degree that the smoothness of a form's laws can make use of. While narrow data keep
   * a goal from its tolerance, a higher one would only take points from their rules.
   */
  static int ceiling(WeakForm form, List<Estimate> goals) {
    if (goals.stream()
            .anyMatch(
                goal ->
                    !goal.converged()
                        && Reliability.part(goal, UncertaintyPart.QUADRATURE)
                            > goal.uncertainty() / 2)
        && IntStream.range(0, form.model.grid.cellCount).anyMatch(form.quadrature::noisy)) {
      return form.space.degree;
    }
    boolean noisy =
        Arrays.stream(form.quadrature.cutCells())
            .anyMatch(cell -> form.model.material(cell).measured);
    int highest = noisy ? 2 : form.model.roughness().any() ? ROUGH_DEGREE : HIGHEST;
    // A bar that dwarfs both values shows a feature that the cells miss, not the gain of a degree.
    boolean blind =
        goals.stream()
            .anyMatch(
                goal ->
                    !goal.converged()
                        && goal.uncertainty()
                            > Math.abs(goal.corrected()) + Math.abs(goal.error()));
    return blind ? Math.min(highest, form.space.degree + 1) : highest;
  }

  /**
   * The highest degree that pays: beyond it, a cell's matrix costs more than the cells that it
   * saves.
   */
  private int highest(int dimension, int degree, int ceiling) {
    boolean smooth = order > SMOOTH_ORDER * degree;
    return dimension < 3
        ? ceiling
        : Math.min(ceiling, Math.max(SOLID_DEGREE, smooth ? degree + 1 : degree));
  }

  /**
   * The factor by which a goal's uncertainty should fall, beside the parts that no mesh lessens.
   */
  static double wanted(Estimate goal) {
    double irreducible = goal.shapeUncertainty() + Reliability.part(goal, UncertaintyPart.ROUNDING);
    double room =
        goal.tolerance() > irreducible
            ? Math.max(goal.tolerance() - irreducible, goal.tolerance() / 10)
            : irreducible;
    return Math.min(
        GENTLEST, AIM * room / Math.max(goal.uncertainty() - irreducible, Double.MIN_NORMAL));
  }

  /**
   * The advice for the goal that is furthest from its tolerance.
   *
   * @param wanted the factor by which its uncertainty should fall in all
   * @param degree this level's
   * @param ceiling the {@link #ceiling} of this level
   */
  Advice advise(String goal, Indicators indicators, double wanted, int degree, int ceiling) {
    Mesh mesh = indicators.mesh();
    double sum = indicators.sum(Indicators.Kind.ABSOLUTE);
    Step before = last;
    boolean slow = !fixed && before != null && before.goal.equals(goal) && sum > SLOW * before.sum;
    learn(goal, sum, degree);
    int highest = fixed ? degree : highest(mesh.dimension(), degree, ceiling);
    int next = Math.min(degree, highest);
    double rest = wanted;
    while (next < highest
        && (!slow || entries(mesh, next + 1) < SLOW_ENTRIES)
        && rest * PER_DEGREE < GENTLEST
        && entries(mesh, next + 1) < MOST_ENTRIES) {
      next++;
      rest *= PER_DEGREE;
    }
    double fastest = sum > 0 ? fastest(indicators, sum) : 1;
    // Where the error falls slowly, a degree gains less than the cells that its cost would buy.
    while (slow && next > 2 && entries(mesh, next) > SLOW_ENTRIES) {
      next--;
    }
    // A higher degree moves the error, so the cells wait for its indicators.
    double reduction =
        next > degree + 1 || !(sum > 0) ? WAITING : Math.min(GENTLEST, Math.max(rest, fastest));
    Advice advice = new Advice(reduction, order, next);
    last = new Step(goal, sum, reduction, degree);
    order *= (double) next / degree;
    return advice;
  }

  private static double entries(Mesh mesh, int degree) {
    return (1 + GROWTH) * mesh.cellCount() * Math.pow(Basis.size(mesh.dimension(), degree), 2);
  }

  /** Corrects the order by what the last step has achieved. */
  private void learn(String goal, double sum, int degree) {
    Step before = last;
    if (before == null) {
      order = FIRST_ORDER * degree;
    } else if (before.goal.equals(goal) && before.degree == degree && sum > 0 && before.sum > 0) {
      order *=
          Math.max(
              MOST_FALL,
              Math.min(MOST_RISE, Math.log(sum / before.sum) / Math.log(before.reduction)));
    }
    order = Math.max(LEAST_ORDER, Math.min(2 * degree, order));
  }

  /** The reduction that the allowed cells give if they share the error equally. */
  private double fastest(Indicators indicators, double sum) {
    Mesh mesh = indicators.mesh();
    double power = 1 + order / mesh.dimension();
    double roots = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      roots += Math.pow(indicators.get(Indicators.Kind.ABSOLUTE, cell) / sum, 1 / power);
    }
    return roots * Math.pow(roots / (GROWTH * mesh.cellCount()), power - 1);
  }
}
