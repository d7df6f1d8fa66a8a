package org.dualcell.engine.scheme;

import java.util.Arrays;
import org.dualcell.SolverException;
import org.dualcell.engine.fem.Places;
import org.dualcell.engine.linalg.ConstrainedSystem;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.problem.Model;

/**
 * Solves the scheme for coefficients that do not depend on u, or are held at one state.
 *
 * <p>The unknown is the difference from a reference level, so that an offset such as 293 K takes no
 * digits. The matrix's diagonal cannot hold a weak coupling beside strong ones; the residual can,
 * since it is made of differences. So an ill-conditioned system is solved again for what is left.
 */
final class LinearSolve {

  /** Near rounding, so that the balance of fluxes closes. */
  private static final double TOLERANCE = 1e-11;

  /**
   * From so many vertices on, iterations count; the estimate includes whatever error they leave.
   */
  private static final int LARGE = 20_000;

  private static final double LARGE_TOLERANCE = 1e-9;

  /**
   * The tolerance of each pass over an ill-conditioned system, whose solver can do little better.
   */
  private static final double PASS_TOLERANCE = 1e-4;

  /** Each gains digits, so more mean that it does not converge. */
  private static final int MOST_PASSES = 20;

  private LinearSolve() {}

  /** Overwrites u, which holds a start. */
  static void solve(SchemeSystem frozen, double[] u) {
    Scheme scheme = frozen.scheme();
    Model model = scheme.model;
    Range data = InitialGuess.dataRange(model);
    double level = data.least() > 0 ? data.least() : Math.min(0, data.most());
    double[] reference = new double[u.length];
    Arrays.fill(reference, level);
    Scheme.Assembly system = scheme.assemble(reference, false);
    int isolated = system.isolatedVertex(model.fixed, false);
    if (isolated >= 0) {
      throw new SolverException(
          "nothing determines u at "
              + Places.of(model.grid, isolated)
              + ": diffusion, inflow and reaction all vanish there");
    }
    ConstrainedSystem constrained =
        frozen.constrained(system.operator(), scheme.symmetricWhenFrozen());
    boolean passes = constrained.illConditioned();
    model.prescribe(u);
    Arrays.setAll(u, vertex -> u[vertex] - level);
    constrained.solve(
        system.residual(),
        u,
        passes
            ? PASS_TOLERANCE
            : model.convective || u.length < LARGE ? TOLERANCE : LARGE_TOLERANCE);
    Arrays.setAll(u, vertex -> u[vertex] + level);
    model.prescribe(u);
    double last = Double.POSITIVE_INFINITY;
    for (int pass = 0; passes && pass < MOST_PASSES; pass++) {
      double[] change = new double[u.length];
      constrained.solve(scheme.residual(u), change, PASS_TOLERANCE);
      double size = Vectors.largest(change);
      Vectors.combine(model.grid.tasks, 1, u, size < last ? 1 : 0, change);
      passes = size < last && size > TOLERANCE * Range.scaleOf(u);
      last = size;
    }
  }
}
