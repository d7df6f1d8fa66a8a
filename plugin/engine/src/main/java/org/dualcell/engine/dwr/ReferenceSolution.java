package org.dualcell.engine.dwr;

import java.util.List;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The best that is known of one model's quantities on a level.
 *
 * @param form the weak form, with a quadrature that suits the improved solution
 * @param improved u+
 * @param fluxBalance that of u_T
 */
public record ReferenceSolution(
    WeakForm form, FeFunction improved, FluxBalance fluxBalance, List<Lagrangian> quantities) {}
