package org.dualcell.engine.dwr;

import java.util.List;
import org.dualcell.engine.fem.FeFunction;
import org.dualcell.engine.galerkin.GalerkinSystem;
import org.dualcell.engine.galerkin.WeakForm;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * The best that is known of one model's quantities on a level.
 *
 * @param system the finite element equations, with a quadrature that suits the improved solution
 * @param improved u+
 * @param sink the uniform one that keeps its mean, if that is given
 * @param fluxBalance that of u_T
 * @param resonance by cell, as {@link Resonance#shares} has it for a group of fields; else empty
 */
public record ReferenceSolution(
    GalerkinSystem system,
    FeFunction improved,
    double sink,
    FluxBalance fluxBalance,
    List<Lagrangian> quantities,
    double[] resonance) {
  /** The system's weak form. */
  public WeakForm form() {
    return system.form();
  }
}
