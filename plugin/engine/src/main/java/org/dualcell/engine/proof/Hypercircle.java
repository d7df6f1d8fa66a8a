package org.dualcell.engine.proof;

import java.util.Arrays;
import org.dualcell.engine.equilibration.Representation;
import org.dualcell.engine.linalg.Range;
import org.dualcell.engine.linalg.Vectors;
import org.dualcell.spi.Tasks;

/**
 * The interval of Prager and Synge's hypercircle for a quantity.
 *
 * <p>Let U have the true fixed values, and let the residuals of U and of a dual Z be (r, L v) and
 * (s, L v). The error e has |L e|^2 &lt;= (r, L e), so L e lies in the ball about r / 2 of radius
 * |r| / 2. The quantity is the Lagrangian plus (s, L e), and so lies within
 *
 * <pre>j(U) + rho(U; Z) + (r, s) / 2 +- |r| |s| / 2.</pre>
 *
 * @param lagrangian that of the functions before their fixed values were made exact
 * @param indicators by cell, its share of the width
 * @param quadrature the error of the integrals that only the proof takes
 */
public record Hypercircle(
    double lagrangian, Range interval, double[] indicators, double quadrature) {

  /** For the residuals of a solution and of a dual. */
  static Hypercircle of(
      double lagrangian,
      double quadrature,
      Representation primal,
      Representation dual,
      MisfitLift lift,
      double[] misfits) {
    int cells = primal.squares.length;
    double[] r = new double[cells];
    double[] s = new double[cells];
    double oscillation = 0;
    for (int cell = 0; cell < cells; cell++) {
      double knownR = Math.sqrt(primal.squares[cell] + primal.contacts[cell]);
      double knownS = Math.sqrt(dual.squares[cell] + dual.contacts[cell]);
      r[cell] = knownR + primal.oscillation[cell] + lift.norms[cell];
      s[cell] = knownS + dual.oscillation[cell];
      oscillation += (r[cell] * s[cell] - knownR * knownS) / 2 + lift.norms[cell] * s[cell];
    }
    double normR = Vectors.norm(Tasks.SERIAL, r);
    double normS = Vectors.norm(Tasks.SERIAL, s);
    double[] indicators = new double[cells];
    Arrays.setAll(
        indicators,
        cell ->
            Math.abs(misfits[cell])
                + (normR * normS > 0
                    ? (r[cell] * (r[cell] / normR) * normS + s[cell] * (s[cell] / normS) * normR)
                        / 2
                    : 0));
    double centre =
        lagrangian + dual.contactLagrangian() + Vectors.sum(misfits) + dual.product() / 2;
    double radius = normR * normS / 2 + oscillation;
    return new Hypercircle(
        lagrangian, new Range(centre - radius, centre + radius), indicators, quadrature);
  }
}
