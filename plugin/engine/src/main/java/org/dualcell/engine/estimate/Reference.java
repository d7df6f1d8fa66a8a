package org.dualcell.engine.estimate;

import java.util.List;
import java.util.function.Function;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.goal.Gauge;

/**
 * The best that is known of one model's quantities on a level: the Galerkin weights, the corrected
 * values that they give, and what is needed to judge those.
 *
 * @param form the weak form, with a quadrature that suits the improved solution
 * @param gauges the quantities on that form
 * @param gaugesOn the quantities on any form
 * @param corrected by quantity
 * @param unsettled by quantity, how much the last Newton step changed the corrected value, if more
 *     were needed
 * @param sizes by quantity, the sum of the sizes of its derivative's terms, which may cancel
 */
record Reference(
    WeakForm form,
    List<Gauge> gauges,
    Function<WeakForm, List<Gauge>> gaugesOn,
    Weights weights,
    double[] corrected,
    double[] unsettled,
    double[] sizes) {}
