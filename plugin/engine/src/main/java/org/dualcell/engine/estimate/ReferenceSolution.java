package org.dualcell.engine.estimate;

import java.util.List;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.GoalFunctional;
import org.dualcell.engine.goal.GoalSupport;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The best that is known of one model's quantities on a level: the Galerkin weights, the corrected
 * values that they give, and what is needed to judge those.
 *
 * @param form the weak form, with a quadrature that suits the improved solution
 * @param functionals the quantities on that form
 * @param supports where they are measured, for the improved solution
 * @param fluxBalance that of u_T
 * @param corrected by quantity
 * @param unsettled by quantity, how much the last Newton step changed the corrected value, if more
 *     were needed
 * @param sizes by quantity, the sum of the sizes of its derivative's terms, which may cancel
 * @param fluxes by quantity, the size of the terms of the weighted residual, which is vast behind a
 *     barrier of drift
 */
record ReferenceSolution(
    WeakForm form,
    List<GoalFunctional> functionals,
    List<GoalSupport> supports,
    FluxBalance fluxBalance,
    DualWeights weights,
    double[] corrected,
    double[] unsettled,
    double[] sizes,
    double[] fluxes) {}
