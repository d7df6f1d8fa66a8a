package org.dualcell.engine.estimate;

import java.util.Locale;
import java.util.function.Consumer;
import org.dualcell.InputException;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.engine.scheme.FluxBalance;

/**
 * Where only a mean fixes the level of u, a steady state needs sources that balance. The solvers
 * spread what is left evenly, and this judges whether that is more than discretisation.
 *
 * @param net what is left with the improved solution
 * @param lumped the same in the scheme
 * @param gross the sizes of all gains and losses
 */
record SourceBalance(double net, double lumped, double gross) {
  /** Beyond this share of the gross the data are wrong; measured data seldom balance better. */
  private static final double REFUSED = 1e-3;

  /** Beyond this share it is more than rounding and quadrature, and gets a warning. */
  private static final double NOTED = 1e-7;

  /** The improved solution's quadrature is better than the scheme's by at least this factor. */
  private static final double BETTER = 0.1;

  SourceBalance(double net, FluxBalance fluxBalance) {
    this(net, Vectors.sum(fluxBalance.residual), fluxBalance.gross());
  }

  private boolean exceeds(double share) {
    return Math.abs(net) > share * gross
        && gross > 0
        && Math.abs(net) > BETTER * Math.abs(net - lumped);
  }

  private String finding() {
    return String.format(
        Locale.ROOT,
        "the sources and the boundary fluxes do not balance: they add up to %.3g, of %.3g in all",
        net,
        gross);
  }

  /**
   * Throws an {@link InputException} if there is no steady state, and warns if there is barely one.
   */
  void check(Consumer<String> warnings) {
    if (exceeds(REFUSED)) {
      throw new InputException(
          "equation.mean",
          finding()
              + ". Where only the mean fixes the level of u, there is then no steady state; balance"
              + " them, or set a value or a transfer on some part");
    }
    if (exceeds(NOTED)) {
      warnings.accept(finding() + "; that rest was taken out evenly over the domain");
    }
  }
}
