package org.dualcell.engine.adapt;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dualcell.Estimate;
import org.dualcell.engine.bound.UncertaintyPart;
import org.dualcell.engine.galerkin.WeakForm;

/** What limits the degree, beside its cost. */
final class DegreeCeiling {
  /** Beyond it, tables and compiled code cost more than the cells that they save. */
  private static final int HIGHEST = 6;

  /** That for a law with a kink or a jump in u. */
  private static final int ROUGH_DEGREE = 3;

  /** That for a flow in 3D, whose incomplete factors cost far more above it. */
  private static final int FLOW_DEGREE = 4;

  private DegreeCeiling() {}

  static boolean solidFlow(WeakForm form) {
    return form.model.grid.dimension == 3 && form.model.convective;
  }

  /**
   * The highest degree that the smoothness of a form's laws can make use of. While narrow data keep
   * a goal from its tolerance, a higher one would only take points from their rules.
   */
  static int of(WeakForm form, List<Estimate> goals) {
    // A bar that dwarfs both values shows a feature that the cells miss, not the gain of a degree.
    boolean blind =
        open(
            goals,
            goal -> goal.uncertainty() > Math.abs(goal.corrected()) + Math.abs(goal.error()));
    if ((blind && form.quadrature.specks().findAny().isPresent())
        || (open(
                goals,
                goal -> Reliability.part(goal, UncertaintyPart.QUADRATURE) > goal.uncertainty() / 2)
            && IntStream.range(0, form.model.grid.cellCount).anyMatch(form.quadrature::noisy))) {
      return form.space.degree;
    }
    boolean noisy =
        Arrays.stream(form.quadrature.cutCells())
            .anyMatch(cell -> form.model.material(cell).measured);
    int highest =
        noisy
            ? 2
            : form.model.roughness().any() ? ROUGH_DEGREE : solidFlow(form) ? FLOW_DEGREE : HIGHEST;
    return blind ? Math.min(highest, form.space.degree + 1) : highest;
  }

  /** Whether a goal that has not converged meets a condition. */
  private static boolean open(List<Estimate> goals, Predicate<Estimate> condition) {
    return goals.stream().filter(goal -> !goal.converged()).anyMatch(condition);
  }
}
